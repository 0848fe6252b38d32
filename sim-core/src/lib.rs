//! Steady state, transients, life integration and Monte Carlo, for wearout.
