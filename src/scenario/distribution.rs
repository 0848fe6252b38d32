//! Quantities written as distributions, none of whose draws may be physically impossible.

use wearout_models::{Dimension, Range, Value};
use wearout_sim_core::Distribution;

use super::node::{Node, child_path};
use super::quantities::{describe, dimension_written, parse_in_range, shown};
use super::reader::Reader;
use crate::input::{Fault, is_written_in, nearest};

/// The pair of keys that each distribution takes: where it lies, and how wide it is.
pub(super) const DISTRIBUTIONS: [[&str; 2]; 5] = [
    ["nominal", "tolerance"],
    ["min", "max"],
    ["mean", "sd"],
    ["median", "log_sd"],
    ["weibull_scale", "weibull_shape"],
];

const LOG_SD: Range = Range::non_negative(Dimension::Number)
    .up_to(10.0)
    .usually(0.0, 3.0);
const SHAPE: Range = Range::above(Dimension::Number, 0.1).usually(0.3, 1000.0);
/// A standard normal score that a billion draws pass about once.
const FARTHEST_SCORE: f64 = 6.0;

/// What one key of a distribution may hold, given the range of the quantity.
pub(super) fn range_of_key(key: &str, range: Range) -> Range {
    match (key, range.dimension) {
        ("sd" | "tolerance", Dimension::Temperature) => {
            Range::non_negative(Dimension::TemperatureDifference)
        }
        ("sd", dimension) => Range::non_negative(dimension),
        ("tolerance", _) => Range::non_negative(Dimension::Number),
        ("log_sd", _) => LOG_SD,
        ("weibull_shape", _) => SHAPE,
        _ => range,
    }
}

impl Reader<'_> {
    /// A quantity, or a distribution of them.
    pub fn distribution(&mut self, node: &Node, path: &str, mut range: Range) -> Option<Value> {
        if node.entries().is_none() {
            return self.exact_value(node, path, range);
        }
        let [centre_key, width_key] = self.distribution_keys(node, path)?;
        let centre_node = node.get(centre_key)?;
        let centre = self.exact(centre_node, &child_path(path, centre_key), range)?;
        let dimension = dimension_written(centre_node.text()?, range);
        let Some(width_node) = node.get(width_key) else {
            return Some(Value::Quantity(Distribution::Fixed(centre), dimension));
        };
        // Both keys must be in one dimension, even where any is allowed.
        range.dimension = dimension;
        let width_path = child_path(path, width_key);
        let width = match width_key {
            "tolerance" | "sd" => self.spread(width_node, &width_path, width_key, centre, range)?,
            _ => self.exact(width_node, &width_path, range_of_key(width_key, range))?,
        };
        let distribution = match width_key {
            "max" if width < centre => return self.refuse(node, path, "`min` is above `max`"),
            "max" if width == centre => Distribution::Fixed(centre),
            "max" => Distribution::Uniform {
                min: centre,
                max: width,
            },
            _ if width == 0.0 => Distribution::Fixed(centre),
            "tolerance" => Distribution::Uniform {
                min: centre - width,
                max: centre + width,
            },
            "sd" => Distribution::Normal {
                mean: centre,
                sd: width,
                min: range.min,
                max: range.max,
            },
            _ if centre <= 0.0 => {
                return self.refuse(node, path, format!("`{centre_key}` must be above 0"));
            }
            "log_sd" => Distribution::LogNormal {
                median: centre,
                log_sd: width,
            },
            _ => Distribution::Weibull {
                scale: centre,
                shape: width,
            },
        };
        self.check_reach(node, path, distribution, range)?;
        Some(Value::Quantity(distribution, dimension))
    }

    fn distribution_keys(&mut self, node: &Node, path: &str) -> Option<[&'static str; 2]> {
        let entries = node.entries()?;
        let fits = |pair: &[&str; 2]| {
            let stands_alone = ["nominal", "mean", "median"].contains(&pair[0]);
            entries.contains_key(pair[0])
                && (stands_alone || entries.contains_key(pair[1]))
                && entries.keys().all(|key| pair.contains(&key.as_str()))
        };
        if let Some(pair) = DISTRIBUTIONS.into_iter().find(fits) {
            return Some(pair);
        }
        let known = DISTRIBUTIONS.as_flattened();
        let pairs = DISTRIBUTIONS.map(|[centre, width]| format!("{{{centre}, {width}}}"));
        let expected = format!("a distribution takes one of {}", pairs.join(", "));
        match entries
            .iter()
            .find(|(key, _)| !known.contains(&key.as_str()))
        {
            Some((key, child)) => {
                let hint =
                    nearest(key, known).map_or(expected, |key| format!("did you mean `{key}`?"));
                self.report(
                    child,
                    &child_path(path, key),
                    Fault::new("unknown key").with_hint(hint),
                );
                None
            }
            None => self.refuse(node, path, expected),
        }
    }

    /// A tolerance or standard deviation in the quantity's own unit, however it was written.
    fn spread(
        &mut self,
        node: &Node,
        path: &str,
        key: &str,
        centre: f64,
        range: Range,
    ) -> Option<f64> {
        let text = self.text(node, path, "a single quantity")?.trim();
        let text = ["±", "+/-", "+-"]
            .iter()
            .find_map(|sign| text.strip_prefix(sign))
            .unwrap_or(text);
        let is_percentage = is_written_in(text, "");
        let is_bare = text.trim().replace(',', ".").parse::<f64>().is_ok();
        let relative = match key {
            "tolerance" => is_percentage || is_bare,
            _ => is_percentage && range.dimension != Dimension::Number,
        };
        if !relative {
            return self.accept(node, path, parse_in_range(text, range_of_key("sd", range)));
        }
        if range.dimension == Dimension::Temperature {
            return self.refuse(
                node,
                path,
                "a fraction of a temperature has no meaning; give a difference, such as 5 K",
            );
        }
        if range.dimension == Dimension::Any && key == "sd" {
            return self.refuse(
                node,
                path,
                "a percentage is ambiguous when the mean has no unit; give a plain number",
            );
        }
        let fraction = self.accept(
            node,
            path,
            parse_in_range(text, Range::non_negative(Dimension::Number)),
        )?;
        if key == "tolerance" && fraction >= 1.0 {
            let hint = is_bare.then(|| format!("write `{text} %`, or give the tolerance its unit"));
            let message = format!("found `{text}`; expected a tolerance below 100 %");
            self.report(node, path, Fault::new(message).with_hint(hint));
            return None;
        }
        Some(fraction * centre.abs())
    }

    /// No draw may be physically impossible.
    fn check_reach(
        &mut self,
        node: &Node,
        path: &str,
        distribution: Distribution,
        range: Range,
    ) -> Option<()> {
        let ends = match distribution {
            Distribution::Uniform { min, max } if (max - min).is_finite() => [min, max],
            Distribution::Normal { mean, sd, min, max }
                if (mean.abs() + FARTHEST_SCORE * sd).is_finite() =>
            {
                if (mean - min).min(max - mean) < 2.0 * sd {
                    let message = format!(
                        "over 2 % of this distribution is cut off, as each draw must be {}",
                        describe(range)
                    );
                    self.warn(node, path, message);
                }
                return Some(());
            }
            _ => [-FARTHEST_SCORE, FARTHEST_SCORE].map(|score| distribution.at_score(score)),
        };
        match ends.into_iter().find(|end| !range.contains(*end)) {
            Some(end) if end.is_finite() => self.refuse(
                node,
                path,
                format!(
                    "draws would reach {}; expected {}",
                    shown(end, range),
                    describe(range)
                ),
            ),
            Some(_) => self.refuse(node, path, "this distribution is too wide to draw from"),
            None => Some(()),
        }
    }
}
