//! The library and the command line, from outside. One binary, because linking each is slow.

mod calibration;
mod command_line;
mod commands;
mod other_models;
mod properties;
mod reference;
mod shell;
mod simulation;
mod support;
