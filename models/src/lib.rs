//! Capacitor circuits, converters, ageing laws and handbook rates, for wearout.
