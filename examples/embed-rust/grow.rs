//! Drives the loop a round at a time, and stops it once the score on dev has stopped rising. It needs no crate.
//!
//!     lib=$(pkg-config --variable=libdir cotag)
//!     rustc --edition 2021 grow.rs -L "$lib" -C link-arg=-Wl,-rpath,"$lib"
//!     ./grow seed.tsv pool.txt dev.tsv my.cotag The ferry left .

use std::ffi::{CStr, CString};
use std::os::raw::{c_char, c_int};
use std::process::ExitCode;
use std::ptr::{null, null_mut};

const PATIENCE: u32 = 3;

/// Declares an opaque type of cotag.h for each name.
macro_rules! opaque {
    ($($name:ident),*) => { $(#[repr(C)] struct $name([u8; 0]);)* };
}
opaque!(Error, Options, Context, Loop, Figures, Model, Tagger);

type Text = *const c_char;
type Out<T> = *mut *mut T;

#[link(name = "cotag")]
extern "C" {
    fn cotag_error_message(error: *const Error) -> Text;
    fn cotag_error_destroy(error: *mut Error);
    fn cotag_result_number(result: *const Figures, pointer: Text) -> f64;
    fn cotag_result_string(result: *const Figures, pointer: Text) -> Text;
    fn cotag_result_destroy(result: *mut Figures);
    fn cotag_options_create(options: Out<Options>, error: Out<Error>) -> c_int;
    fn cotag_options_add(options: *mut Options, key: Text, value: Text, error: Out<Error>) -> c_int;
    fn cotag_options_destroy(options: *mut Options);
    fn cotag_context_create(options: *const Options, context: Out<Context>, error: Out<Error>) -> c_int;
    fn cotag_context_destroy(context: *mut Context);
    fn cotag_loop_create(
        context: *const Context,
        options: *const Options,
        run: Out<Loop>,
        error: Out<Error>,
    ) -> c_int;
    fn cotag_loop_step(run: *mut Loop, round: Out<Figures>, error: Out<Error>) -> c_int;
    fn cotag_loop_model(run: *const Loop, model: Out<Model>, error: Out<Error>) -> c_int;
    fn cotag_loop_destroy(run: *mut Loop);
    fn cotag_model_save_file(model: *const Model, path: Text, error: Out<Error>) -> c_int;
    fn cotag_model_destroy(model: *mut Model);
    fn cotag_tagger_create(
        context: *const Context,
        model: *const Model,
        options: *const Options,
        tagger: Out<Tagger>,
        error: Out<Error>,
    ) -> c_int;
    fn cotag_tagger_tag_words(
        tagger: *mut Tagger,
        words: *const Text,
        count: usize,
        tags: *mut Text,
        error: Out<Error>,
    ) -> c_int;
    fn cotag_tagger_destroy(tagger: *mut Tagger);
}

/// A handle that frees itself. Handles may be destroyed in any order, so it needs no lifetime.
struct Owned<T>(*mut T, unsafe extern "C" fn(*mut T));

impl<T> Drop for Owned<T> {
    fn drop(&mut self) {
        unsafe { (self.1)(self.0) }
    }
}

fn c(text: &str) -> CString {
    CString::new(text).expect("no argument has a NUL in it")
}

unsafe fn string(text: Text) -> String {
    CStr::from_ptr(text).to_string_lossy().into_owned()
}

fn call(function: impl FnOnce(Out<Error>) -> c_int) -> Result<(), String> {
    let mut error = Owned(null_mut(), cotag_error_destroy);
    match function(&mut error.0) {
        0 => Ok(()),
        _ => Err(unsafe { string(cotag_error_message(error.0)) }),
    }
}

fn make<T>(
    destroy: unsafe extern "C" fn(*mut T),
    function: impl FnOnce(Out<T>, Out<Error>) -> c_int,
) -> Result<Owned<T>, String> {
    let mut made = Owned(null_mut(), destroy);
    call(|error| function(&mut made.0, error))?;
    Ok(made)
}

fn start(context: &Owned<Context>, paths: &[String]) -> Result<Owned<Loop>, String> {
    let options = make(cotag_options_destroy, |out, error| unsafe { cotag_options_create(out, error) })?;
    let inputs = ["seed", "pool", "dev"].into_iter().zip(paths.iter().map(String::as_str));
    let settings =
        [("method", "co"), ("tagger", "hmm"), ("tagger", "maxent"), ("cache", "50"), ("rounds", "1000")];
    for (key, value) in inputs.chain(settings) {
        call(|error| unsafe { cotag_options_add(options.0, c(key).as_ptr(), c(value).as_ptr(), error) })?;
    }
    make(cotag_loop_destroy, |out, error| unsafe { cotag_loop_create(context.0, options.0, out, error) })
}

fn grow(run: &mut Owned<Loop>) -> Result<(), String> {
    let (mut best, mut idle) = (-1.0, 0);
    while idle < PATIENCE {
        let round = make(cotag_result_destroy, |out, error| unsafe { cotag_loop_step(run.0, out, error) })?;
        if round.0.is_null() {
            return Ok(()); // The pool is used up.
        }
        let number = |pointer| unsafe { cotag_result_number(round.0, c(pointer).as_ptr()) };
        let student = unsafe { string(cotag_result_string(round.0, c("/student").as_ptr())) };
        let score = number("/dev");
        println!("round {}: {student} scores {score:.2}", number("/round"));
        idle = if score > best { 0 } else { idle + 1 };
        best = score.max(best);
    }
    println!("stopped: no gain in {PATIENCE} rounds");
    Ok(())
}

fn tag(tagger: &mut Owned<Tagger>, words: &[String]) -> Result<Vec<String>, String> {
    let owned: Vec<CString> = words.iter().map(|word| c(word)).collect();
    let pointers: Vec<Text> = owned.iter().map(|word| word.as_ptr()).collect();
    let mut tags = vec![null(); words.len()];
    call(|error| unsafe {
        cotag_tagger_tag_words(tagger.0, pointers.as_ptr(), words.len(), tags.as_mut_ptr(), error)
    })?;
    Ok(tags.into_iter().map(|tag| unsafe { string(tag) }).collect())
}

fn work(paths: &[String], words: &[String]) -> Result<(), String> {
    let context =
        make(cotag_context_destroy, |out, error| unsafe { cotag_context_create(null(), out, error) })?;
    let mut run = start(&context, paths)?;
    grow(&mut run)?;
    let model = make(cotag_model_destroy, |out, error| unsafe { cotag_loop_model(run.0, out, error) })?;
    call(|error| unsafe { cotag_model_save_file(model.0, c(&paths[3]).as_ptr(), error) })?;
    let mut tagger = make(cotag_tagger_destroy, |out, error| unsafe {
        cotag_tagger_create(context.0, model.0, null(), out, error)
    })?;
    for (word, tag) in words.iter().zip(tag(&mut tagger, words)?) {
        println!("{word}\t{tag}");
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().collect();
    if arguments.len() < 5 {
        eprintln!("usage: {} SEED POOL DEV MODEL [WORD...]", arguments[0]);
        return ExitCode::from(2);
    }
    if let Err(message) = work(&arguments[1..5], &arguments[5..]) {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
