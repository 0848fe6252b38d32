//! Text, quantities and faults: what every reader of users' files shares.
