//! A page as one HTML file of bounded size.

use minijinja::{Environment, context};

use super::page::{Block, Page};

/// Reports are mailed and attached to tickets.
const MOST_BYTES: usize = 950_000;

/// Renders `page`, shortening its largest parts until it is small enough.
pub(super) fn render(page: &mut Page) -> Result<String, minijinja::Error> {
    let mut environment = Environment::new();
    environment.set_trim_blocks(true);
    environment.set_lstrip_blocks(true);
    // The extension turns escaping on.
    let template = environment.template_from_named_str("page.html", include_str!("page.html"))?;
    loop {
        let html = template.render(context! { page, style => include_str!("page.css") })?;
        let excess = html.len().saturating_sub(MOST_BYTES);
        // Escaping makes text longer than its size says, so take a little at a time.
        if excess == 0 || !shorten_by(page, excess.div_ceil(8)) {
            return Ok(html);
        }
    }
}

/// Returns whether anything could be taken.
fn shorten_by(page: &mut Page, wanted: usize) -> bool {
    let mut saved = 0;
    while saved < wanted {
        let sections = page.sections.iter_mut();
        let blocks = sections.flat_map(|section| &mut section.blocks);
        let largest = blocks.max_by_key(|block| size(block));
        let Some(block) = largest.filter(|block| size(block) > 0) else {
            break;
        };
        let before = size(block);
        shorten(block);
        saved += before - size(block);
    }
    saved > 0
}

/// How much there is to gain by shortening a block.
fn size(block: &Block) -> usize {
    let size = |text: &String| text.len() + 10;
    match block {
        Block::Text { .. } => 0,
        Block::List { items, .. } | Block::Code { items, .. } => items.iter().map(size).sum(),
        Block::Table { rows, .. } => rows.iter().flatten().map(size).sum(),
        // A plot says more than as many bytes of text.
        Block::Figure { svg, .. } => svg.len().div_ceil(8),
    }
}

fn shorten(block: &mut Block) {
    fn halve<T>(items: &mut Vec<T>, omitted: &mut usize) {
        *omitted += items.len().div_ceil(2);
        items.truncate(items.len() / 2);
    }
    match block {
        Block::Text { .. } => {}
        Block::List { items, omitted } | Block::Code { items, omitted } => halve(items, omitted),
        Block::Table { rows, omitted, .. } => halve(rows, omitted),
        Block::Figure { svg, .. } => svg.clear(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::results::About;
    use crate::report::plot::{Axis, BLUE, Chart, Series};

    #[test]
    fn a_page_of_any_content_stays_under_a_megabyte() {
        let text = "<script>\"".repeat(500);
        let mut about = About::new("run", &text);
        about.warnings = vec![text.clone(); 1000];
        let x: Vec<f64> = (0..5000).map(f64::from).collect();
        let y: Vec<f64> = x.iter().map(|x| (x * x).sin()).collect();
        let mut chart = Chart::new(&text, Axis::age(), Axis::new(&text, &text));
        chart.add(Series::line(&text, BLUE, &x, &y));
        let figure = chart.figure(&text);
        let mut page = Page::new("Test", &about, |page| {
            let header = vec![text.clone(); 4];
            let rows = vec![header.clone(); 300];
            page.table(crate::summary::Table { header, rows });
            (0..80).for_each(|_| page.figure(figure.clone()));
        });
        let html = render(&mut page).unwrap();
        assert!((500_000..1_000_000).contains(&html.len()), "{}", html.len());
        assert!(!html.contains("<script"));
        assert!(html.contains("<svg") && html.contains("too large for this page"));
        assert_eq!(page.files.len(), 160);
    }
}
