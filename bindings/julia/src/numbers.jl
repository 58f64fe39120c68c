# Julia's numbers as the library's text, without loss. `string` would strip the zeros that show a float's precision.

"A float's radius in units of its last place: it allows for the rounding errors of an ordinary computation."
const NOISE = 100
"log₂ of the least double. A floating zero's radius is below it by the zero's precision: tiny, but not exact."
const LEAST_DOUBLE = -1074
"The library would take a shorter bare number for an exact one whose zeros were stripped."
const LEAST_BARE_BITS = 24

text(x::AbstractString, ::Bool)::String = String(x)
text(x::Integer, ::Bool)::String = string(BigInt(x))
text(x::Rational, ::Bool)::String = string(BigInt(numerator(x)), "/", BigInt(denominator(x)))

function text(x::Complex, with_radius::Bool)::String
    # Beside a part that is not zero, a floating zero only says that the value is real or imaginary.
    part(y::Real) = iszero(y) && !iszero(x) ? "0" : text(y, with_radius)
    return "($(part(real(x))) $(part(imag(x))))"
end

# Constants such as π, at the present precision of BigFloat.
text(x::AbstractIrrational, with_radius::Bool)::String = text(BigFloat(x), with_radius)
text(x::Any, ::Bool)::String = throw(ArgumentError("$(repr(x)) is not a number of a known accuracy, or a string"))

# Other packages have floats whose `precision` is not their accuracy, such as balls.
function text(x::Union{Float16,Float32,Float64,BigFloat}, with_radius::Bool)::String
    isfinite(x) || return string(x)
    bits = precision(x)
    iszero(x) && return "0 +/- 0x1p$(LEAST_DOUBLE - bits)"
    unit = exponent(x) + 1 - bits
    # The default precision is shared by all threads, so it is neither read nor changed.
    mantissa, power, _ = Base.decompose(x)
    digits = abs(BigInt(mantissa)) << (power - unit)
    mid = string(x < 0 ? "-0x" : "0x", string(digits, base = 16), "p", unit)
    return with_radius || bits < LEAST_BARE_BITS ? "$mid +/- 0x$(string(NOISE, base = 16))p$unit" : mid
end

option_text(x::Union{Bool,Symbol,Float16,Float32,Float64})::String = string(x)
option_text(x::BigFloat)::String = iszero(x) ? "0" : text(x, false)
option_text(x::Union{AbstractVector,Tuple})::String = join((text(entry, false) for entry in x), ",")
option_text(x::Any)::String = text(x, false)
