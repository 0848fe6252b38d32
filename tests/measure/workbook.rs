use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::common::{Folder, assert_close};

const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
/// Style 1 is a date and style 2 a percentage.
const STYLES: &str = r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs></styleSheet>"#;

/// The least xlsx that holds these sheets, each given as its rows' XML.
fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, xml: String| {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    };
    let relation = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATION}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut relations) = (String::new(), String::new());
    for (name, rows) in sheets {
        let path = format!("worksheets/{name}.xml");
        add(
            &format!("xl/{path}"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        );
        names += &format!(r#"<sheet name="{name}" r:id="{name}"/>"#);
        relations += &relation(name, "worksheet", &path);
    }
    let root = relation("root", "officeDocument", "xl/workbook.xml");
    add(
        "_rels/.rels",
        format!("<Relationships>{root}</Relationships>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        format!("<Relationships>{relations}</Relationships>"),
    );
    add(
        "xl/workbook.xml",
        format!(r#"<workbook xmlns:r="{RELATION}"><sheets>{names}</sheets></workbook>"#),
    );
    add("xl/styles.xml", STYLES.into());
    zip.finish().unwrap().into_inner()
}

fn text(cell: &str, text: &str) -> String {
    format!(r#"<c r="{cell}" t="inlineStr"><is><t>{text}</t></is></c>"#)
}

/// Under a title and away from the corner: dates ten days apart, and a loss shown as a percentage.
fn readings(loss_a_step: f64) -> String {
    let header = text("B3", "Date") + &text("C3", "Capacitance loss (%)");
    let row = |step: i32| {
        let (row, day, loss) = (4 + step, 45_000 + 10 * step, loss_a_step * f64::from(step));
        format!(
            r#"<row r="{row}"><c r="B{row}" s="1"><v>{day}</v></c><c r="C{row}" s="2"><v>{loss}</v></c></row>"#
        )
    };
    let rows: String = (0..4).map(row).collect();
    format!(
        r#"<row r="1">{}</row><row r="3">{header}</row>{rows}"#,
        text("A1", "Oven 2")
    )
}

const FIT: [&str; 5] = ["fit", "aging", "t.xlsx", "--law", "datasheet"];

#[test]
fn dates_and_percentages_are_read_as_the_sheet_shows_them() {
    let notes = format!(r#"<row r="1">{}</row>"#, text("A1", "Read me"));
    let folder = Folder::with(
        "t.xlsx",
        workbook(&[("Notes", notes), ("Data", readings(0.01))]),
    );
    // 1 % in 240 h is 20 % in 4800 h.
    assert_close(
        &folder.json(&FIT)["parameters"]["endurance"]["value"],
        4800.0,
        1e-6,
    );
}

#[test]
fn one_of_several_tables_must_be_chosen() {
    let folder = Folder::with(
        "t.xlsx",
        workbook(&[("Cool", readings(0.01)), ("Hot", readings(0.04))]),
    );
    folder
        .run(&FIT)
        .exits(2)
        .complains(&["Cool", "Hot", "--sheet"]);
    let fit = folder.json(&[&FIT[..], &["--sheet", "hot"]].concat());
    assert_close(&fit["parameters"]["endurance"]["value"], 1200.0, 1e-6);
}

#[test]
fn a_damaged_workbook_is_refused_and_a_stray_far_cell_is_harmless() {
    let whole = workbook(&[("Data", readings(0.01))]);
    let folder = Folder::with("t.xlsx", &whole[..whole.len() / 2]);
    folder.run(&FIT).exits(2).complains(&["t.xlsx", "xlsx"]);
    let far = format!(
        r#"{}<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>"#,
        readings(0.01)
    );
    folder.write("t.xlsx", workbook(&[("Data", far)]));
    assert_close(
        &folder.json(&FIT)["parameters"]["endurance"]["value"],
        4800.0,
        1e-6,
    );
}

#[test]
fn styles_that_would_fill_the_memory_are_refused() {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("xl/styles.xml", SimpleFileOptions::default())
        .unwrap();
    zip.write_all(&b"<xf/>".repeat(3_400_000)).unwrap();
    let folder = Folder::with("t.xlsx", zip.finish().unwrap().into_inner());
    folder.run(&FIT).exits(2).complains(&["styles", "16 MiB"]);
}
