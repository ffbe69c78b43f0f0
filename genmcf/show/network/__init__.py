"""Pictures of a network. The public functions are in ``figures``.

``arc_views`` and ``flow_view`` decide what a picture says, as a ``sketch``.
``node_positions`` and ``fit_to_page`` give each part a place, and ``render`` draws it.
"""
