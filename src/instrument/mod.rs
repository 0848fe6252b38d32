//! Files of impedance analysers.
