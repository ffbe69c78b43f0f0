"""What every live figure is built from. A ``.js`` file works its namesake's HTML.

Import ``network`` only when HTML is asked for, since it measures text with Matplotlib.
"""
