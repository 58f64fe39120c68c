"""
Integer relations among numbers known to limited accuracy, with every claim proved: [`pslq`](@ref),
[`minpoly`](@ref), [`field`](@ref), [`fit`](@ref), [`identify`](@ref), [`plan`](@ref) and [`verify`](@ref).
Each takes the library's options as keywords.
"""
module PSLQEps

using Libdl

# `field`, `fit` and `identify` are not exported: other packages have those names, and a script using both would break.
export pslq, minpoly, plan, verify, PSLQError, PSLQResult

include("numbers.jl")
include("result.jl")
include("library.jl")

"""
    pslq(x; max_coeff, ...) -> PSLQResult

An integer relation among `x`: floats, integers, rationals, complex numbers or strings. A float is taken as good to
100 units in its last place. `progress = f` has `f(digits_used, digits_total, log10_norm)` called; `false` stops.
"""
pslq(x::Union{AbstractArray,Tuple}; options...)::PSLQResult = call(x; task = "find", options...)

"""
    minpoly(x, max_degree; ...) -> PSLQResult

The polynomial of least degree with the root `x`, as `.polynomial`, constant term first. Several values have a result
each, in `.fits`. With `basis` or `gaussian`, the coefficients are in `.relation`.
"""
minpoly(x::Union{Number,AbstractString}, max_degree::Integer; options...)::PSLQResult =
    minpoly([x], max_degree; options...)
minpoly(x::Union{AbstractArray,Tuple}, max_degree::Integer; options...)::PSLQResult =
    call(x; task = "minpoly", max_degree = max_degree, options...)

"""
    PSLQEps.field(x, max_degree; ...) -> PSLQResult

The number field that `x` generates: the sum of `x` with the coefficients `.generator` is a root of `.polynomial`.
Each of `.fits` has a value's `.formula` in that root, and its own `.polynomial`.
"""
field(x::Union{AbstractArray,Tuple}, max_degree::Integer; options...)::PSLQResult =
    call(x; task = "field", max_degree = max_degree, options...)

"""
    PSLQEps.fit(x, basis = nothing; ...) -> PSLQResult

Each of `x` in terms of `basis`, a string or a list of expressions. See `.fits`, and the `.formula` of each.
With `rewrite = true`, `x` is any text, and `.text` has it with formulas for its numbers.
"""
fit(x::Union{AbstractArray,Tuple}, basis::Any = nothing; options...)::PSLQResult =
    call(x; task = "fit", basis = basis, options...)
fit(text::AbstractString, basis::Any = nothing; options...)::PSLQResult = fit([text], basis; options...)

"""
    PSLQEps.identify(x; basis, ...) -> PSLQResult

A closed form for `x`, as `.formula`. Several values have a result each, in `.fits`.
"""
identify(x::Union{Number,AbstractString}; options...)::PSLQResult = identify([x]; options...)
identify(x::Union{AbstractArray,Tuple}; options...)::PSLQResult = call(x; task = "identify", options...)

"""
    plan(x; eps, max_coeff) -> PSLQResult

How accurate the values must be, by the paper's error budget. No search is run.
"""
plan(x::Union{AbstractArray,Tuple}; options...)::PSLQResult = call(x; task = "plan", options...)

"""
    verify(x; relation = [...]) or verify(x; saved = result.json) -> PSLQResult

The checker alone.
"""
verify(x::Union{AbstractArray,Tuple}; options...)::PSLQResult = call(x; task = "verify", options...)

"""
    pslq(f; min_bits = 128, max_bits = 16384, ...)
    minpoly(f, max_degree; ...)

Calls `f(bits)` for the numbers, with `BigFloat` set to that precision, and again with more bits until a relation is
found, the bound given is ruled out, or `max_bits` is reached.
"""
pslq(f::Function; options...)::PSLQResult = refine(pslq, f; options...)
minpoly(f::Function, max_degree::Integer; options...)::PSLQResult =
    refine((x; given...) -> minpoly(x, max_degree; given...), f; options...)

function refine(search::Function, f::Function; min_bits::Integer = 128, max_bits::Integer = 16384, options...)
    is_bounded = any(name -> get(options, name, nothing) !== nothing, (:max_coeff, :max_norm))
    bits = Int(min(min_bits, max_bits))
    while true
        result = search(setprecision(() -> f(bits), BigFloat, bits); options...)
        is_settled = result.status in (:relation, :stopped) || (is_bounded && result.status == :none)
        (is_settled || bits >= max_bits) && return result
        # Never by less than a quarter, so that a poor estimate can't make the loop crawl.
        asked = result.digits_needed === nothing ? 2bits : ceil(Int, (result.digits_needed + 3) * log2(10))
        bits = min(Int(max_bits), max(asked, bits + cld(bits, 4)))
    end
end

end
