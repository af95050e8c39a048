//! The `hallset` command.

#[global_allocator]
static ALLOCATOR: hallset::cli::Allocator = hallset::cli::Allocator;

fn main() -> std::process::ExitCode {
    hallset::cli::main()
}
