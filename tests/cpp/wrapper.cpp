// The C++ interface with strings and built-in numbers.
#include <complex>
#include <pslq_eps.hpp>

#include "check.h"

using ints = std::vector<long>;

template <class Exception, class Call>
static void throws(const char *cause, Call call) {
    try {
        call();
    } catch (const Exception &caught) {
        MENTIONS(caught.what(), cause);
        return;
    }
    CHECK(!"an exception");
}

static void relations() {
    const std::vector<std::string> example = EXAMPLE_4_3;
    pslq_eps::options options;
    options.max_coeff = 16;
    options.eps = 1e-6;
    const auto found = pslq_eps::find(example, options);
    CHECK(found && found.unique() && found.status() == pslq_eps::status::relation && found.log10_chance() < -15);
    CHECK((found.relation<long>() == ints{1, -5, 4, -16, 1}) && found.relation()[3] == "-16");
    CHECK(std::stod(found.norm_bound()) > 35.8 && std::stod(found.residual_bound()) < 1e-26);
    CHECK(pslq_eps::plan(example, options).field("budget.eps1").rfind("2.60", 0) == 0);
    options.relation = RELATION_4_3;
    CHECK(pslq_eps::verify(example, options).unique());

    const auto nothing = pslq_eps::find({"1", "3.14159265358979323846"});
    CHECK(!nothing && nothing.status() == pslq_eps::status::none && nothing.relation().empty());
}

static void built_in_numbers() {
    CHECK((pslq_eps::minpoly(std::sqrt(2.0) + std::sqrt(3.0), 6).polynomial<long>() == ints{1, 0, -10, 0, 1}));
    CHECK((pslq_eps::minpoly(std::complex<double>(0.5, -std::sqrt(0.75)), 2).polynomial<long>() == ints{1, -1, 1}));
    CHECK(pslq_eps::find(std::vector{1.0, 0.1}).field("inputs.0.radius") == "2.22045e-14");
    pslq_eps::options options;
    options.digits = 8;
    CHECK(pslq_eps::find(std::vector{1.5, 0.1}, options).field("inputs.0.radius") == "1e-7");
    options = {};
    options.all = true;
    CHECK(pslq_eps::find(std::vector{6, 10, 15}, options).relation_count() == 2);
    options.gaussian = true;
    CHECK((pslq_eps::find({"1", "i"}, options).relation_imag<long>() == ints{0, 1}));
}

// A complex float takes both radii from its modulus.
static void complex_numbers() {
    using complex = std::complex<double>;
    const complex turn = std::polar(1.0, std::acos(0.0));
    CHECK(turn.real() != 0 && (pslq_eps::minpoly(turn, 2).polynomial<long>() == ints{1, 0, 1}));
    const auto real = pslq_eps::find(std::vector<complex>{1.0, turn});
    CHECK(real.field("inputs.0.radius") == "2.22045e-14" && real.field("inputs.0.radius_imag") == "2.22045e-14");
    pslq_eps::options options;
    options.digits = 8;
    CHECK(std::stod(pslq_eps::find(std::vector<complex>{1.5, turn}, options).field("inputs.0.radius_imag")) > 1e-9);
    CHECK(pslq_eps::minpoly(std::complex<int>(0, 2), 2).exact());
    CHECK(!pslq_eps::minpoly(complex(), 2).exact());
    throws<pslq_eps::error>("finite", [] { pslq_eps::minpoly(complex(1, HUGE_VAL), 2); });
}

static void a_text() {
    const char *const text = "f = 1.0471975511965977461542144610931676279999999999/eps;";
    pslq_eps::options options;
    options.rewrite = true;
    const pslq_eps::result first = pslq_eps::fit({text}, "pi", options);
    CHECK(!first && first.text() == text);
    CHECK(pslq_eps::fit({text}, "pi", first.advised(options)).text() == "f = pi/3/eps;");
}

static void number_fields() {
    const pslq_eps::result result = pslq_eps::field({"sqrt(2)", "sqrt(3)"}, 4);
    CHECK((result.generator<int>() == std::vector{1, 1}));
    CHECK(result.field("polynomial") == "1,0,-10,0,1" && result.fits()[0].formula() == "-9*x/2 + x^3/2");
    CHECK(pslq_eps::minpoly(std::vector{std::sqrt(2.0), std::sqrt(3.0)}, 2).fits()[1].field("polynomial") == "-3,0,1");
    CHECK(pslq_eps::identify({"1/3", "0.40000000000000000000"}).fits()[1].formula() == "2/5");
    CHECK(pslq_eps::identify("1.9459101").candidate_formula() == "log(7)");
    CHECK(pslq_eps::minpoly("2/3 + O(7^30)", 2).field("polynomial") == "-2,3");
}

static void errors_and_progress() {
    throws<pslq_eps::error>("value 2", [] { pslq_eps::find(std::vector{1.0, std::nan("")}); });
    throws<pslq_eps::error>("at least two", [] { pslq_eps::find(std::vector<int>{}); });
    throws<pslq_eps::error>("NUL", [] { pslq_eps::find({"1", std::string_view("1\0" "2", 3)}); });
    throws<pslq_eps::error>("does not fit", [] { pslq_eps::find({"1", "100000000000000000000000"}).relation<long>(); });
    pslq_eps::options options;
    options.gamma = 1;
    throws<pslq_eps::error>("gamma", [&] { pslq_eps::find({"1", "2"}, options); });

    const auto search = [&] { return pslq_eps::find({"1", "3.14159265358979323846264338328"}, options); };
    options = {};
    options.on_progress = [](const pslq_eps::progress &now) { return now.digits_used > now.digits_total; };
    CHECK(search().status() == pslq_eps::status::stopped);
    options.on_progress = [](const pslq_eps::progress &) -> bool { throw std::logic_error("from the lambda"); };
    throws<std::logic_error>("from the lambda", search);
}

int main() {
    relations();
    built_in_numbers();
    complex_numbers();
    a_text();
    number_fields();
    errors_and_progress();
}
