"""What each exercise accepts, and the slips that it recognizes. Full of spoilers.

Every module here is loaded. A check returns quietly, or raises ``WrongError``.
"""

from importlib import import_module
from pkgutil import iter_modules

for _module in iter_modules(__path__):
    import_module(f"{__name__}.{_module.name}")
