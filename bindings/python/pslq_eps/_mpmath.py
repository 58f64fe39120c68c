"""Stand-ins for mpmath's `pslq`, `findpoly` and `identify`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, overload

from ._numbers import Float, precision_of, read
from ._result import Result
from ._tasks import closed_form, find, minpoly

Vector = list[int]


def _options(tol: Any, maxcoeff: Any, others: dict[str, Any]) -> dict[str, Any]:
    # mpmath's bound is strict.
    return {"eps": tol, "max_coeff": None if maxcoeff is None else max(1, int(maxcoeff) - 1), **others}


def _answer(found: Vector | None, result: Result, values: list[Any], options: dict[str, Any]) -> Vector | None:
    """mpmath also returns a vector that is merely within its tolerance, by default 3/4 of the precision."""
    if found or result.status != "near" or result.candidate is None or result.residual_bound is None:
        return found
    tolerance = Decimal(2) ** (-3 * max(map(precision_of, values)) // 4)
    is_small = options["max_coeff"] is None or max(map(abs, result.candidate)) <= _decimal(options["max_coeff"])
    is_close = result.residual_bound < (tolerance if options["eps"] is None else _decimal(options["eps"]))
    return result.candidate if is_small and is_close else None


def _decimal(x: Any) -> Decimal:
    reading = read(x)
    value = reading.value if isinstance(reading, Float) else reading
    return Decimal(value.numerator) / value.denominator if isinstance(value, Fraction) else Decimal(str(x))


@overload
def pslq(
    x: Iterable[Any],
    tol: Any = ...,
    maxcoeff: Any = ...,
    maxsteps: int = ...,
    verbose: bool = ...,
    *,
    full_output: Literal[False] = ...,
    **options: Any,
) -> Vector | None: ...
@overload
def pslq(
    x: Iterable[Any],
    tol: Any = ...,
    maxcoeff: Any = ...,
    maxsteps: int = ...,
    verbose: bool = ...,
    *,
    full_output: Literal[True],
    **options: Any,
) -> tuple[Vector | None, Result]: ...
def pslq(
    x: Iterable[Any],
    tol: Any = None,
    maxcoeff: Any = 1000,
    maxsteps: int = 100,
    verbose: bool = False,
    *,
    full_output: bool = False,
    **options: Any,
) -> Vector | None | tuple[Vector | None, Result]:
    """A list of integers c with c·x = 0 and every |c| below `maxcoeff`, or None; with `full_output`, the `Result` too.

    `maxsteps` is ignored: the search ends when the question is settled. `maxcoeff=None` lifts the bound.
    """
    values, options = list(x), _options(tol, maxcoeff, options)
    result = find(values, **options)
    if verbose:
        print(result)
    answer = _answer(result.relation, result, values, options)
    return (answer, result) if full_output else answer


@overload
def findpoly(
    x: Any, n: int = ..., asc: bool | None = ..., *, full_output: Literal[False] = ..., **kwargs: Any
) -> Vector | None: ...
@overload
def findpoly(
    x: Any, n: int = ..., asc: bool | None = ..., *, full_output: Literal[True], **kwargs: Any
) -> tuple[Vector | None, Result]: ...
def findpoly(
    x: Any, n: int = 1, asc: bool | None = None, *, full_output: bool = False, **kwargs: Any
) -> Vector | None | tuple[Vector | None, Result]:
    """The coefficients, highest first, of a polynomial of least degree up to `n` with the root x, or None.

    With `asc` the constant term comes first. It takes the keywords of `pslq`.
    """
    verbose, _ = kwargs.pop("verbose", False), kwargs.pop("maxsteps", None)
    options = _options(kwargs.pop("tol", None), kwargs.pop("maxcoeff", 1000), kwargs)
    result = minpoly(x, n, **options)
    if verbose:
        print(result)
    answer = _answer(result.polynomial, result, [x], options)
    answer = answer if asc else answer and answer[::-1]
    return (answer, result) if full_output else answer


def identify(
    x: Any,
    constants: Iterable[Any] | Mapping[str, Any] = (),
    tol: Any = None,
    maxcoeff: Any = 1000,
    full: bool = False,
    verbose: bool = False,
    *,
    full_output: bool = False,
    **options: Any,
) -> Any:
    """A closed form for x that SymPy's `sympify` reads, or None; with `full`, a list of it or an empty one.

    `constants` are tried beside the usual ones: expressions, or a mapping of names to values. `tol` is an absolute
    accuracy of x. With `full_output` the `Result` comes too.
    """
    named = dict(constants) if isinstance(constants, Mapping) else {}
    quoted = ('"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"' for name in named)
    defaults = {"basis": list(quoted if named else constants), "syntax": "python", "min_radius": tol}
    result = closed_form({None: x, **named}, **_options(None, maxcoeff, {**defaults, **options}))
    if verbose:
        print(result.message)
    answer = [result.formula][: bool(result)] if full else result.formula
    return (answer, result) if full_output else answer
