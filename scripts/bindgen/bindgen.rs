//! `bindgen WASM FOLDER NAME...`: the page's JavaScript for a module, under each name.
//! It is the core of wasm-bindgen's own program, which takes three times as long to compile.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, wasm, folder, names @ ..] = &arguments[..] else { return Err("Usage: bindgen WASM FOLDER NAME...".into()) };
    for name in names {
        let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
        bindgen.web(true)?.typescript(true).omit_default_module_path(true).remove_name_section(true);
        bindgen.input_path(wasm).out_name(name).generate(folder)?;
    }
    Ok(())
}
