//! The library and the command line, from outside. One binary, because linking each is slow.

mod calibration;
mod command_line;
mod properties;
mod reference;
mod simulation;
mod support;
