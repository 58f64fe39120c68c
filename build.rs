//! Link settings of the shared library, and the refusal of a target that GMP does not have.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=PSLQ_EPS_SONAME");
    // The tests compile C for the same target.
    println!("cargo::rustc-env=PSLQ_EPS_TARGET={}", std::env::var("TARGET").unwrap_or_default());
    let is =
        |key: &str, value: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).is_ok_and(|found| found == value);
    if is("ENV", "msvc") {
        println!(
            "cargo::error=pslq-eps contains GMP, which MSVC cannot build. Use MSYS2's MinGW shell with the Rust \
             toolchain stable-x86_64-pc-windows-gnu; MSVC programs can load the DLL that this makes."
        );
    }
    let link = |argument: String| println!("cargo::rustc-cdylib-link-arg=-Wl,{argument}");
    // CMake names the file that it will install. Cargo's own output keeps its plain name, and is loaded by it.
    let name = std::env::var("PSLQ_EPS_SONAME");
    if is("VENDOR", "apple") {
        link(format!("-install_name,@rpath/{}", name.as_deref().unwrap_or("libpslq_eps.dylib")));
    } else if is("FAMILY", "unix") {
        link(format!("-soname,{}", name.as_deref().unwrap_or("libpslq_eps.so")));
        // Rust's runtime can leave a destructor on a host's thread, which must still find its code after `dlclose`.
        link("-z,nodelete".to_owned());
    }
}
