//! Sets `cfg(lanes)` on the targets that have 16-byte vectors for `scan::lanes`.

fn main() {
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |wanted: &str| target("FEATURE").split(',').any(|feature| feature == wanted);
    let has_lanes = match &*target("ARCH") {
        "x86_64" => true,
        "aarch64" => has("neon") && target("ENDIAN") == "little",
        "wasm32" => has("simd128"),
        _ => false,
    };
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(lanes)");
    if has_lanes {
        println!("cargo::rustc-cfg=lanes");
    }
}
