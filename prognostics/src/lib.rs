//! Fitting and remaining-life prediction from measurements, for wearout.
