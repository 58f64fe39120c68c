// pslq-eps for C++17. Header only; link with pslq_eps::pslq_eps.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// Values may be strings, built-in numbers, std::complex, or Boost.Multiprecision numbers. Integers and rationals are
// exact. A float crosses exactly, with a radius of 100 units in the last place of its type.
#ifndef PSLQ_EPS_HPP
#define PSLQ_EPS_HPP

#include <pslq_eps.h>

#include <charconv>
#include <cmath>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <ios>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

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

// For Boost's floats whose precision is chosen at run time, a bit less than it, which is safe.
template <class T>
long bits_of(const T &x) {
    if constexpr (std::is_floating_point_v<T>) {
        return std::numeric_limits<T>::digits;
    } else if constexpr (std::numeric_limits<T>::is_specialized &&
                         std::numeric_limits<T>::digits < std::numeric_limits<int>::max()) {
        return std::numeric_limits<T>::digits;
    } else {
        return static_cast<long>(x.precision() * 3.3219);
    }
}

// A floating zero has a radius far below the least double: it is a relation by itself, but not an exact one.
inline std::string zero_text(long bits) { return "0 +/- 0x1p" + std::to_string(-1074 - bits); }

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
    // The library would take a shorter bare number for an exact one whose zeros were stripped.
    return with_radius || bits < 24 ? text + " +/- 0x64p" + std::to_string(exponent - bits) : text;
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
        using part = typename T::value_type;
        // Beside a part that is not zero, a floating zero only says that the value is real or imaginary.
        const bool is_zero = x.real() == 0 && x.imag() == 0;
        const auto part_text = [&](const part &y) { return y == 0 && !is_zero ? "0" : text(y, with_radius); };
        return "(" + part_text(x.real()) + " " + part_text(x.imag()) + ")";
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
        if constexpr (!std::is_convertible_v<const T &, std::string_view>) text = text.substr(0, text.find(" +/-"));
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

    pslq_eps::status status() const { return static_cast<pslq_eps::status>(pslq_eps_result_status(get())); }
    // Whether a relation was found.
    explicit operator bool() const { return pslq_eps_result_relation_count(get()) > 0; }
    std::string message() const { return pslq_eps_result_message(get()); }
    std::string report() const { return pslq_eps_result_report(get()); }
    std::string json() const { return pslq_eps_result_json(get()); }
    // Any field of the JSON by its path, such as "budget.eps1".
    std::string field(const std::string &path) const { return pslq_eps_result_field(get(), path.c_str()); }

    template <class Int = std::string>
    std::vector<Int> relation(std::size_t which = 0) const {
        return detail::integers<Int>(field("relations." + std::to_string(which)));
    }
    template <class Int = std::string>
    std::vector<Int> relation_imag(std::size_t which = 0) const {
        return detail::integers<Int>(field("relations_imag." + std::to_string(which)));
    }
    std::size_t relation_count() const { return pslq_eps_result_relation_count(get()); }
    // Constant term first.
    template <class Int = std::string>
    std::vector<Int> polynomial() const { return detail::integers<Int>(field("polynomial")); }
    template <class Int = std::string>
    std::vector<Int> candidate() const { return detail::integers<Int>(field("candidate")); }

    // Proved.
    std::string residual_bound() const { return pslq_eps_result_residual_bound(get()); }
    std::string norm_bound() const { return pslq_eps_result_norm_bound(get()); }
    bool unique() const { return pslq_eps_result_unique(get()) != 0; }
    // Estimated.
    double log10_chance() const { return pslq_eps_result_log10_chance(get()); }
    std::uint64_t digits_needed() const { return pslq_eps_result_digits_needed(get()); }
    std::uint64_t iterations() const { return pslq_eps_result_iterations(get()); }

private:
    const pslq_eps_result *get() const { return handle_.get(); }
    std::shared_ptr<pslq_eps_result> handle_;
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
        {"gaussian", flag(o.gaussian)}, {"evidence", flag(o.evidence)},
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

}  // namespace detail

// An integer relation among any range of values.
template <class Values = std::initializer_list<std::string_view>>
result find(const Values &values, const options &given = {}) {
    return detail::run("find", values, given);
}

// The polynomial of least degree, up to max_degree, that has the value as a root.
template <class Value>
result minpoly(const Value &value, std::size_t max_degree, options given = {}) {
    given.max_degree = max_degree;
    return detail::run("minpoly", std::vector{detail::text(value, given.digits.text.empty())}, given);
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
