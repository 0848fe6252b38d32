//! Compiled graphs against closed forms, conservation laws and nodal analysis.

mod circuits;
mod faults;
mod matrices;
mod nodal;
mod random_graphs;
mod random_networks;
mod strokes;
mod wide;
