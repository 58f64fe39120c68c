// pslq-eps for C++17. Header only; link with pslq_eps::pslq_eps.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Values may be strings, built-in numbers, std::complex, or Boost.Multiprecision's or gmpxx's numbers. Integers and
// rationals are exact. A float crosses exactly, with a radius of 100 units in the last place of its type;
// both parts of a complex float get that of the larger.
#ifndef PSLQ_EPS_HPP
#define PSLQ_EPS_HPP

#include <pslq_eps.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <ios>
#include <iterator>
#include <limits>
#include <locale>
#include <memory>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

// Every number of gmpxx, and every expression in them. This is all that is needed of <gmpxx.h>.
template <class Kind, class Form>
class __gmp_expr;

namespace pslq_eps {

// Bad input, or a bug in the library. An outcome other than a relation is no error.
class error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

namespace detail {

template <class T, class = void>
inline constexpr bool is_complex = false;
template <class T>
inline constexpr bool is_complex<T, std::void_t<typename T::value_type, decltype(std::declval<T>().imag())>> =
    !std::is_same_v<T, typename T::value_type>;

// Whether it is a range of values, and not one value.
template <class T, class = void>
inline constexpr bool is_range = false;
template <class T>
inline constexpr bool is_range<T, std::void_t<decltype(std::begin(std::declval<const T &>()))>> =
    !std::is_convertible_v<const T &, std::string_view>;

// For Boost's floats whose precision is chosen at run time, a bit less than it, which is safe.
template <class T>
long bits_of(const T &x) {
    if constexpr (std::is_floating_point_v<T>) {
        return std::numeric_limits<T>::digits;
    } else if constexpr (std::numeric_limits<T>::radix == 10) {
        return static_cast<long>(std::numeric_limits<T>::digits10 * 3.3219);
    } else if constexpr (std::numeric_limits<T>::is_specialized &&
                         std::numeric_limits<T>::digits < std::numeric_limits<int>::max()) {
        return std::numeric_limits<T>::digits;
    } else {
        return static_cast<long>(x.precision() * 3.3219);
    }
}

// A floating zero has a radius far below the least double: it is a relation by itself, but not an exact one.
inline std::string zero_text(long bits) { return "0 +/- 0x1p" + std::to_string(-1074 - bits); }

// 100 units in the place 2^unit.
inline std::string radius_text(long unit) { return " +/- 0x64p" + std::to_string(unit); }

// The library would take a shorter bare number for an exact one whose zeros were stripped.
inline constexpr long least_bare_bits = 24;

// log2 of the power of two just above a float that is not zero.
template <class T>
long size_of(const T &x) {
    using std::frexp;
    int exponent = 0;
    static_cast<void>(T(frexp(x, &exponent)));
    return exponent;
}

template <class T>
std::string binary_text(const T &x, bool with_radius) {
    using std::frexp, std::isfinite, std::ldexp;
    if (!isfinite(x)) return "NaN";
    if (x == 0) return zero_text(bits_of(x));
    int exponent = 0;
    T rest = frexp(x < 0 ? T(-x) : x, &exponent);
    const long bits = bits_of(x);
    std::string text = x < 0 ? "-0x0." : "0x0.";
    // Every bit that it has, and at least as many as its type has: the length is the accuracy of a bare number.
    for (long done = 0; done + 4 <= bits || rest != 0; done += 4) {
        rest = ldexp(rest, 4);
        const int digit = static_cast<int>(rest);
        rest -= digit;
        text += "0123456789abcdef"[digit];
    }
    text += "p" + std::to_string(exponent);
    return with_radius || bits < least_bare_bits ? text + radius_text(exponent - bits) : text;
}

template <class T, class = void>
inline constexpr bool is_mpf = false;
template <class T>
inline constexpr bool is_mpf<T, std::void_t<decltype(std::declval<T>().get_mpf_t())>> = true;

template <class Kind>
long bits_of(const __gmp_expr<Kind, Kind> &x) {
    return static_cast<long>(x.get_prec());
}

template <class Kind>
long size_of(const __gmp_expr<Kind, Kind> &x) {
    long places = 0;
    x.get_str(places, 2);
    return places;
}

template <class Kind, class Form>
std::string text(const __gmp_expr<Kind, Form> &expression, bool with_radius) {
    const __gmp_expr<Kind, Kind> x(expression);
    if constexpr (is_mpf<decltype(x)>) {
        const long bits = bits_of(x);
        long places = 0;
        std::string digits = x.get_str(places, 16);
        if (digits.empty()) return zero_text(bits);
        const bool is_negative = digits[0] == '-';
        digits.erase(0, is_negative);
        // A bare number gets exactly the digits of its precision, and any other at least those.
        if (!with_radius || digits.size() < static_cast<std::size_t>(bits / 4)) digits.resize(bits / 4, '0');
        const std::string mid = (is_negative ? "-0x0." : "0x0.") + digits + "p" + std::to_string(4 * places);
        return with_radius ? mid + radius_text(size_of(x) - bits) : mid;
    } else {
        return x.get_str();
    }
}

template <class T>
std::string text(const T &x, bool with_radius);

inline std::string without_radius(const std::string &text) { return text.substr(0, text.find(" +/-")); }

// Rounding errors scale with the modulus, so parts that are floats share one last place, and a zero too.
template <class T>
std::string complex_text(const T (&parts)[2], bool with_radius) {
    std::string texts[] = {text(parts[0], with_radius), text(parts[1], with_radius)};
    if constexpr (is_mpf<T> || !std::numeric_limits<T>::is_exact) {
        const auto is_finite = [](const T &x) { return x - x == 0; };
        if (!is_finite(parts[0]) || !is_finite(parts[1])) return "NaN";
        constexpr long none = std::numeric_limits<long>::min();
        long size = none;
        for (const T &x : parts)
            if (x != 0) size = std::max(size, size_of(x));
        // A part of few bits casts no doubt on the places above its own first.
        long unit = none;
        for (const T &x : parts)
            if (x != 0) unit = std::max(unit, std::min(size - bits_of(x), size_of(x)));
        for (int i = 0; i < 2 && size != none; i++) {
            if (parts[i] == 0) texts[i] = "0x0." + std::string((size - unit + 3) / 4, '0') + "p" + std::to_string(size);
            if (with_radius || size - unit < least_bare_bits) texts[i] = without_radius(texts[i]) + radius_text(unit);
        }
    }
    return "(" + texts[0] + " " + texts[1] + ")";
}

template <class T>
std::string text(const T &x, bool with_radius) {
    using limits = std::numeric_limits<T>;
    if constexpr (std::is_convertible_v<const T &, std::string_view>) {
        return std::string(std::string_view(x));
    } else if constexpr (std::is_integral_v<T>) {
        return std::to_string(x);
    } else if constexpr (limits::is_exact) {
        // Before the test for a complex type, which Boost's rationals would pass.
        return x.str();
    } else if constexpr (is_complex<T>) {
        const typename T::value_type parts[] = {x.real(), x.imag()};
        return complex_text(parts, with_radius);
    } else if constexpr (limits::radix == 10) {
        // A bare decimal of this length gets the same radius from the library.
        return x == 0 ? zero_text(4L * limits::digits10) : x.str(limits::digits10 - 1, std::ios_base::scientific);
    } else {
        return binary_text(x, with_radius);
    }
}

inline std::vector<std::string> split(std::string_view list, char separator) {
    std::vector<std::string> parts;
    while (!list.empty()) {
        parts.emplace_back(list.substr(0, list.find(separator)));
        list.remove_prefix(list.size() > parts.back().size() ? parts.back().size() + 1 : list.size());
    }
    return parts;
}

template <class Int>
std::vector<Int> integers(std::string_view list) {
    std::vector<Int> all;
    for (const std::string &part : split(list, ',')) {
        if constexpr (std::is_integral_v<Int>) {
            if (std::from_chars(part.data(), part.data() + part.size(), all.emplace_back()).ec != std::errc())
                throw error("the coefficient " + part + " does not fit the integer type");
        } else {
            all.emplace_back(part);
        }
    }
    return all;
}

}  // namespace detail

// An option's value: text such as "1e-487", or any number.
struct number {
    std::string text;
    number() = default;
    template <class T>
    number(const T &value) : text(detail::text(value, false)) {
        // An option is exact, whatever its type.
        if constexpr (!std::is_convertible_v<const T &, std::string_view>) text = detail::without_radius(text);
    }
};

// Estimates, as they stand during a search.
struct progress {
    double digits_used, digits_total, log10_norm;
};

// The options of pslq_eps.h. One that is left empty keeps its default.
struct options {
    number eps, max_coeff, max_norm, digits, gamma, omega, max_chance, target, vectors, max_degree;
    number time_limit, max_iterations, max_memory, threads, effort;
    std::string method, kernel, checkpoint, relation, saved;
    bool all = false, gaussian = false, evidence = false;
    // Return false to stop. An exception stops the search too, and is thrown again once the library has returned.
    std::function<bool(const progress &)> on_progress;
    number max_digits{}, min_radius{}, weight{}, max_weight{}, targets{};
    std::string basis{}, syntax{};
    // With rewrite, the one value is any text.
    bool rewrite = false, auto_digits = false;
};

enum class status : std::int32_t {
    relation = PSLQ_EPS_OK,  // or, from plan, a plan
    near_miss = PSLQ_EPS_NEAR,
    none = PSLQ_EPS_NONE,
    inconclusive = PSLQ_EPS_INCONCLUSIVE,
    stopped = PSLQ_EPS_STOPPED,
};

// Vectors come as decimal strings, or as any integer type that is named; they are empty where there are none.
class result {
public:
    // Takes over a handle, and throws if it holds an error.
    explicit result(pslq_eps_result *handle) : handle_(handle, pslq_eps_result_free) {
        if (pslq_eps_result_status(handle) < 0) throw error(message());
    }

    pslq_eps::status status() const {
        const char *const names[] = {"relation", "near", "none", "inconclusive", "stopped"};
        for (std::int32_t code = 0; code < 5; code++)
            if (field("status") == names[code]) return static_cast<pslq_eps::status>(code);
        return pslq_eps::status::relation;
    }
    // Whether a relation was found; from fit, one for every target.
    explicit operator bool() const { return field("status") == "relation"; }
    std::string message() const { return field("message"); }
    std::string report() const { return at_.empty() ? pslq_eps_result_report(get()) : message(); }
    std::string json() const {
        return at_.empty() ? pslq_eps_result_json(get()) : pslq_eps_result_field(get(), at_.substr(0, at_.size() - 1).c_str());
    }
    // Any field of the JSON by its path, such as "budget.eps1".
    std::string field(const std::string &path) const { return pslq_eps_result_field(get(), (at_ + path).c_str()); }

    template <class Int = std::string>
    std::vector<Int> relation(std::size_t which = 0) const {
        return detail::integers<Int>(field("relations." + std::to_string(which)));
    }
    template <class Int = std::string>
    std::vector<Int> relation_imag(std::size_t which = 0) const {
        return detail::integers<Int>(field("relations_imag." + std::to_string(which)));
    }
    std::size_t relation_count() const { return detail::split(field("relations"), ';').size(); }
    // Constant term first.
    template <class Int = std::string>
    std::vector<Int> polynomial() const { return detail::integers<Int>(field("polynomial")); }
    // From field: the sum of the values with these coefficients is a root of the polynomial.
    template <class Int = std::string>
    std::vector<Int> generator() const { return detail::integers<Int>(field("generator")); }
    template <class Int = std::string>
    std::vector<Int> candidate() const { return detail::integers<Int>(field("candidate")); }
    template <class Int = std::string>
    std::vector<Int> candidate_imag() const { return detail::integers<Int>(field("candidate_imag")); }

    std::string formula() const { return field("formula"); }
    // From identify: the best form that fits, or nearly fits, without being returned.
    std::string candidate_formula() const { return field("candidate_formula"); }
    // With rewrite: the input, with each value replaced by its formula.
    std::string text() const { return field("text"); }
    std::vector<std::string> basis() const { return strings("basis"); }
    std::vector<std::string> notes() const { return strings("notes"); }
    // A result for each target or value.
    std::vector<result> fits() const {
        std::vector<result> all;
        const std::size_t count = strings("fits", ".status").size();
        for (std::size_t i = 0; i < count; i++) all.push_back(result(*this, "fits." + std::to_string(i) + "."));
        return all;
    }
    // The options, with those added that turn the candidate into a fit.
    options advised(options given) const {
        if (!field("advice.max_digits").empty()) given.max_digits = field("advice.max_digits");
        if (!field("advice.min_radius").empty()) given.min_radius = field("advice.min_radius");
        if (!field("advice.auto_digits").empty()) given.auto_digits = true;
        return given;
    }

    // Proved.
    std::string residual_bound() const { return field("residual_bound"); }
    std::string norm_bound() const { return field("norm_bound"); }
    std::string target_norm_bound() const { return field("target_norm_bound"); }
    std::uint64_t degree_covered() const { return count("degree_covered"); }
    bool unique() const { return field("unique") == "true"; }
    bool exact() const { return field("exact") == "true"; }
    bool irreducible() const { return field("irreducible") == "true"; }
    // Estimated.
    double log10_chance() const {
        // A stream, since strtod would follow the host's locale.
        std::istringstream text(field("log10_chance"));
        text.imbue(std::locale::classic());
        double chance = 0;
        return text >> chance ? chance : std::numeric_limits<double>::quiet_NaN();
    }
    std::uint64_t digits_needed() const { return count("digits_needed"); }
    std::uint64_t iterations() const { return count("iterations"); }

private:
    result(const result &whole, std::string at) : handle_(whole.handle_), at_(std::move(at)) {}
    const pslq_eps_result *get() const { return handle_.get(); }
    std::uint64_t count(const char *name) const { return std::stoull("0" + field(name)); }
    std::vector<std::string> strings(const std::string &list, const std::string &key = "") const {
        std::vector<std::string> all;
        while (!all.emplace_back(field(list + "." + std::to_string(all.size()) + key)).empty()) {}
        all.pop_back();
        return all;
    }

    std::shared_ptr<pslq_eps_result> handle_;
    // The path of one of the fits within the handle's result; empty for the whole.
    std::string at_;
};

namespace detail {

struct listener {
    const options &given;
    std::exception_ptr thrown;

    static std::int32_t call(void *self, double used, double total, double log10_norm) noexcept {
        listener &me = *static_cast<listener *>(self);
        try {
            return !me.given.on_progress({used, total, log10_norm});
        } catch (...) {
            me.thrown = std::current_exception();
            return 1;
        }
    }
};

template <class Values>
result run(const char *task, const Values &values, const options &o) {
    const std::unique_ptr<pslq_eps_options, void (*)(pslq_eps_options *)> handle(pslq_eps_options_new(),
                                                                                  pslq_eps_options_free);
    const auto flag = [](bool on) { return on ? "true" : ""; };
    const std::pair<const char *, std::string> settings[] = {
        {"task", task}, {"eps", o.eps.text}, {"max_coeff", o.max_coeff.text}, {"max_norm", o.max_norm.text},
        {"digits", o.digits.text}, {"gamma", o.gamma.text}, {"omega", o.omega.text}, {"max_chance", o.max_chance.text},
        {"target", o.target.text}, {"vectors", o.vectors.text}, {"max_degree", o.max_degree.text},
        {"time_limit", o.time_limit.text}, {"max_iterations", o.max_iterations.text}, {"max_memory", o.max_memory.text},
        {"threads", o.threads.text}, {"effort", o.effort.text}, {"method", o.method}, {"kernel", o.kernel},
        {"checkpoint", o.checkpoint}, {"relation", o.relation}, {"saved", o.saved}, {"all", flag(o.all)},
        {"gaussian", flag(o.gaussian)}, {"evidence", flag(o.evidence)}, {"max_digits", o.max_digits.text},
        {"min_radius", o.min_radius.text}, {"weight", o.weight.text}, {"max_weight", o.max_weight.text},
        {"targets", o.targets.text}, {"basis", o.basis}, {"syntax", o.syntax}, {"rewrite", flag(o.rewrite)},
        {"auto_digits", flag(o.auto_digits)},
    };
    // A C string would end silently at a NUL.
    const auto c_string = [](const std::string &text) {
        if (text.find('\0') != std::string::npos) throw error("a string holds a NUL character");
        return text.c_str();
    };
    for (const auto &[name, value] : settings)
        if (!value.empty() && pslq_eps_options_set(handle.get(), name, c_string(value)) != PSLQ_EPS_OK)
            throw error(pslq_eps_options_error(handle.get()));
    listener listening{o, nullptr};
    if (o.on_progress) pslq_eps_options_set_progress(handle.get(), listener::call, &listening);

    std::vector<std::string> texts;
    // The option digits speaks of bare numbers, so with it the floats cross bare.
    for (const auto &value : values) texts.push_back(text(value, o.digits.text.empty()));
    std::vector<const char *> pointers(texts.size() + 1);
    for (std::size_t i = 0; i < texts.size(); i++) pointers[i] = c_string(texts[i]);
    pslq_eps_result *raw = nullptr;
    pslq_eps_run(pointers.data(), texts.size(), handle.get(), &raw);
    result outcome(raw);
    if (listening.thrown) std::rethrow_exception(listening.thrown);
    return outcome;
}

template <class Value>
result run_on_one_or_several(const char *task, const Value &value, const options &o) {
    if constexpr (is_range<Value>) {
        return run(task, value, o);
    } else {
        return run(task, std::vector{text(value, o.digits.text.empty())}, o);
    }
}

}  // namespace detail

// An integer relation among any range of values.
template <class Values = std::initializer_list<std::string_view>>
result find(const Values &values, const options &given = {}) {
    return detail::run("find", values, given);
}

// The polynomial of least degree, up to max_degree, that has the value as a root. For several values, see fits().
template <class Value = std::initializer_list<std::string_view>>
result minpoly(const Value &value, std::size_t max_degree, options given = {}) {
    given.max_degree = max_degree;
    return detail::run_on_one_or_several("minpoly", value, given);
}

// The number field that the values generate. See generator(), polynomial() and fits().
template <class Values = std::initializer_list<std::string_view>>
result field(const Values &values, std::size_t max_degree, options given = {}) {
    given.max_degree = max_degree;
    return detail::run("field", values, given);
}

// Each value in terms of the basis, such as "pi^2, zeta(3)", which may be empty with the option targets. See fits().
template <class Values = std::initializer_list<std::string_view>>
result fit(const Values &values, const std::string &basis, options given = {}) {
    if (!basis.empty()) given.basis = basis;
    return detail::run("fit", values, given);
}

// A closed form for the value. See formula(), or for several values fits().
template <class Value = std::initializer_list<std::string_view>>
result identify(const Value &value, const options &given = {}) {
    return detail::run_on_one_or_several("identify", value, given);
}

// How accurate the values must be, by the paper's error budget. No search is run. It needs eps and a bound.
template <class Values = std::initializer_list<std::string_view>>
result plan(const Values &values, const options &given) {
    return detail::run("plan", values, given);
}

// The checker alone, on the option relation or saved.
template <class Values = std::initializer_list<std::string_view>>
result verify(const Values &values, const options &given) {
    return detail::run("verify", values, given);
}

}  // namespace pslq_eps

#endif  // PSLQ_EPS_HPP
