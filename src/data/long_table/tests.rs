use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

const CLEAN: &str = "stock,series,year,value\nCod,catch,2000,5\nCod,catch,2001,0\nCod,trawl,2001,1.5\n";

fn read(text: &str) -> Result<Dataset> {
    Dataset::from_csv("cod.csv", text)
}

#[test]
fn an_untidy_table_reads_as_the_clean_one() {
    let untidy = "\u{feff}\"\", Year ,VALUE,series,stock,\r\n\r\n1,2001,1.5,trawl,Cod,\r\n,,,,\r\n2,2001,0,Catch, Cod\r\n3,2000,NA,trawl,Cod\r\n4,2000,5e0,catch,Cod";
    assert_eq!(read(untidy).unwrap().to_csv(), CLEAN);
}

#[test]
fn a_cv_becomes_the_se_of_the_logarithm() {
    let data = read("stock,series,year,value,cv\nCod,catch,2000,5,\nCod,trawl,2000,1,1\n").unwrap();
    assert!((data.stocks[0].indices[0].observations[0].se.unwrap() - 0.832_554_611).abs() < 1e-9);
    assert_eq!(read(&data.to_csv()).unwrap(), data);
}

#[test]
fn names_stay_text_in_a_spreadsheet_and_come_back_unchanged() {
    let data = read(&CLEAN.replace("Cod", "\"=SUM(1,2)\"").replace("trawl", "@trawl")).unwrap();
    assert!(data.to_csv().ends_with("\"'=SUM(1,2)\",'@trawl,2001,1.5\n"));
    assert_eq!(read(&data.to_csv()).unwrap(), data);
}

#[test]
fn a_faulty_row_is_named_with_its_cure() {
    let cases = [
        ("Cod,catch,2001,3", "2001 is there twice for Cod (first in row 3)"),
        ("Cod,catch,2003,3", "no catch for 2002. Add it"),
        ("Cod,catch,2002,-3", "is negative"),
        ("Cod,catch,2002,1,234", "more cells than the header"),
        ("Cod,catch,2002,\"1,234\"", "is not a number"),
        ("Cod,catch,2002,inf", "is not a number"),
        ("Cod,catch,2002,1e300", "Change its unit"),
        ("Cod,catch,2002.5,3", "is not a year"),
        (",catch,2002,3", "Name the stock"),
        ("Cod,trawl,1999,3", "outside the catch years, 2000-2001"),
        ("Cod,trawl,2000,0", "has no logarithm"),
        ("Ling,trawl,2000,3", "Ling has no catch"),
    ];
    for (row, message) in cases {
        let error = read(&format!("{CLEAN}\n{row}\n")).unwrap_err().to_string();
        assert!(error.starts_with("cod.csv, row 6, column ") && error.contains(message), "{error}");
    }
}

#[test]
fn a_faulty_header_is_explained() {
    let cases = [
        (String::new(), "has no data"),
        (CLEAN.replace(',', ";"), "separated by commas"),
        (CLEAN.replace("value", "value,stderr"), "unknown or repeated column, \"stderr\""),
    ];
    for (text, message) in cases {
        assert!(read(&text).unwrap_err().to_string().contains(message), "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_damaged_table_is_refused_or_reads_back_as_written(at in 0..CLEAN.len(), cut in 0..4_usize, patch in "[-,\"\n\r0-9e.é ]{0,5}") {
        let damaged = format!("{}{patch}{}", &CLEAN[..at], &CLEAN[(at + cut).min(CLEAN.len())..]);
        match read(&damaged) {
            Ok(data) => prop_assert_eq!(read(&data.to_csv()).unwrap(), data),
            Err(error) => prop_assert!(error.to_string().starts_with("cod.csv")),
        }
    }
}
