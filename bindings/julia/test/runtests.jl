using PSLQEps
using Test

example_4_3() = (l = log(big(2)); [5 - 4l + 16l^2 - big(π)^2, 1, l, l^2, big(π)^2])
example_4_4() = [(big(3)^(1 / big(5)) + big(2)^(1 / big(4)))^-k for k in 20:-1:0]
const RELATION_4_4 = [49, -1080, 3960, -3360, 80, -108, -6120, -7440, -80, 0, 54, -1560, 40, 0, 0, -12, -10, 0, 0, 0, 1]

@testset "PSLQEps" begin
    @testset "the paper's examples" begin
        result = pslq(example_4_3(); max_coeff = 16, eps = 1e-6, method = :classic)
        @test result.relation isa Vector{BigInt} && result.relation == [1, -5, 4, -16, 1]
        @test result.unique && result.iterations == 30 && result.norm_bound > 35.8 && result.residual_bound < 1e-70
        @test pslq(setprecision(example_4_4, BigFloat, 400)).relation == RELATION_4_4
        budget = plan(example_4_3(); eps = 1e-6, max_coeff = 16).budget
        @test budget.met && isapprox(budget.eps1, 2.60e-11, rtol = 0.01)
        @test verify(example_4_3(); relation = [1, -5, 4, -16, 1]).status == :relation
        @test verify(example_4_3(); saved = pslq(example_4_3(); evidence = true).json).status == :relation
    end

    @testset "kinds of number" begin
        @test pslq([log(2.0), log(3.0), log(6.0)]).relation == [1, 1, -1]
        @test pslq(Any[1 // 3, -2, "0.5 +/- 0"]; all = true).relations |> length == 2
        @test pslq((π, 2big(π))).relation == [2, -1]
        @test pslq([1, big(7)^6000]).relation == [big(7)^6000, -1]
        @test pslq([1 + 2im, 3 - im]; gaussian = true).relation == [3 - im, -1 - 2im] .* im
        @test minpoly(sqrt(big(2)) + sqrt(big(3))im, 8).polynomial == [25, 0, 2, 0, 1]
        @test minpoly(0.0, 3).polynomial == [0, 1]
        @test pslq([1, π]).relation === nothing
    end

    @testset "a float crosses with its own precision" begin
        @test PSLQEps.text(-1.5, true) == "-0x18000000000000p-52 +/- 0x64p-52"
        @test PSLQEps.text(0.5f0, false) == "0x800000p-24"
        @test PSLQEps.text(BigFloat(1, precision = 70), true) == "0x200000000000000000p-69 +/- 0x64p-69"
        @test PSLQEps.text(5e-324, false) == "0x10000000000000p-1126"
        rough = example_4_3() .+ [1e-50, 0, 0, 0, 0]
        @test pslq(rough).status == :near && pslq(rough; digits = 45).status == :relation
    end

    @testset "a complex float takes both radii from its modulus" begin
        for T in (Float32, Float64, BigFloat)
            turn = cis(T(π) / 2)
            @test minpoly(turn, 2; max_chance = 1e-2).polynomial == [1, 0, 1]
            input = pslq(Any[turn, 1]).inputs[1]
            @test input.radius == input.radius_imag
        end
        # The first has lost its imaginary part to rounding.
        lost = [(1 + 1e-20im + im) - im, 1e-20im, 1]
        @test verify(lost; relation = [1, -1, -1], max_chance = 1).relation == [1, -1, -1]
        @test verify(lost; relation = [1, -1, -1], max_chance = 1, digits = 12).relation == [1, -1, -1]
        @test PSLQEps.text(Complex{Real}(1 // 3, 0.5), true) == "(1/3 0x10000000000000p-53 +/- 0x64p-53)"
    end

    @testset "formulas and the other fields" begin
        result = PSLQEps.fit([big(π)^2 / 6 - log(big(2)), big(ℯ)], ["pi^2", "log(2)", "zeta(3, 1)"])
        @test [fit.formula for fit in result.fits] == ["pi^2/6 - log(2)", nothing] && result.basis[3] == "zeta(3, 1)"
        @test result.fits[1].relation == [6, -1, 6, 0] && result.fits[2].target_norm_bound > 1e10
        @test PSLQEps.identify(sqrt(1 + big(π))).formula == "sqrt(1 + pi)"
        @test PSLQEps.identify("1.9459101").candidate_formula == "log(7)"
        near = minpoly("1.732050807568877193e+00", 4)
        @test minpoly("1.732050807568877193e+00", 4; near.advice...).irreducible
        zero = pslq([0.0, 1e-30π, 1e-30ℯ])
        @test zero.relation == [1, 0, 0] && !zero.exact && length(zero.notes) == 1 && zero.inputs[1].accuracy == "stated"
    end

    @testset "precision on demand" begin
        asked = Int[]
        result = pslq(bits -> (push!(asked, bits); example_4_4()); max_coeff = 7440)
        @test result.relation == RELATION_4_4 && result.unique && length(asked) == 2
        @test pslq(_ -> [1, big(π)]; max_coeff = big(10)^100).status == :none
        @test pslq(_ -> [1, big(π)]; max_bits = 512).norm_bound > 1e70
        @test minpoly(_ -> 1 / example_4_4()[20], 24).polynomial == RELATION_4_4
    end

    @testset "number fields" begin
        values = [sqrt(big(2)), sqrt(big(3))]
        result = PSLQEps.field(values, 4)
        @test result.generator == [1, 1] && result.polynomial == [1, 0, -10, 0, 1]
        @test result.fits[1].formula == "-9*x/2 + x^3/2" && result.fits[2].polynomial == [-3, 0, 1]
        @test minpoly(values, 2).fits[1].polynomial == [-2, 0, 1]
        @test PSLQEps.identify(values).fits[2].formula == "sqrt(3)"
        @test minpoly(sum(values), 4; basis = "1, sqrt(2)").relation == [-1, 0, 0, -2, 1, 0]
        @test minpoly("2/3 + O(7^30)", 2).polynomial == [-2, 3]
    end

    @testset "a text" begin
        text = "f = 1.0471975511965977461542144610931676279999999999/eps;"
        advice = PSLQEps.fit(text, "pi"; rewrite = true).advice
        @test PSLQEps.fit(text, "pi"; rewrite = true, advice...).text == "f = pi/3/eps;"
    end

    @testset "errors, progress and display" begin
        @test_throws PSLQError pslq([1.0, NaN])
        @test_throws PSLQError pslq([1, 2]; colour = :red)
        @test_throws ArgumentError pslq([1, nothing])
        @test_throws DomainError pslq([1, π]; progress = (_...) -> sqrt(-1))
        @test pslq([1, π]; progress = (used, total, _) -> used > total).status == :stopped
        result = pslq([2, 3])
        @test repr(result) == "PSLQResult(:relation, [3, -2])"
        @test occursin("3*x1 - 2*x2 = 0", repr("text/plain", result))
    end
end
