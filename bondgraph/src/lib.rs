//! Bond graphs, their causality and their compilation to state equations, for wearout.
