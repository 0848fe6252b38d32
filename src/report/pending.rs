//! Results whose report is still to be written.

use crate::analysis::results::*;

impl super::Reported for Prediction {}
impl super::Reported for Steady {}
impl super::Reported for Transient {}
impl super::Reported for Impedance {}
impl super::Reported for Explanation {}
impl super::Reported for Sweep {}
impl super::Reported for Solution {}
impl super::Reported for Mtbf {}
