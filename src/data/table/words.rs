//! What a title says of its column, in English, Spanish or French.

use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Year,
    Stock,
    Species,
    Region,
    Series,
    Season,
    Value,
    Catch,
    /// A part of the catch by its name alone, such as `discards`.
    Sector,
    Total,
    Index,
    Se,
    Cv,
    Effort,
    Bound,
    /// Known, and nothing that a fit needs.
    Other,
    Unknown,
}

/// The words of a title count together: the first of these lists with any of them decides.
const TELLING: [(Meaning, &str); 9] = [
    (Meaning::Cv, "cv cvs"),
    (Meaning::Se, "se sd stderr stdev stdevfac std sterr error erreur ee ecart desviacion"),
    (
        Meaning::Bound,
        "lower upper lo hi lwr upr lci uci lcl ucl ci min max inferior superior inf sup inferieur superieur low high",
    ),
    (
        Meaning::Other,
        "description comment comments note notes source coverage area temperature temp sst depth price \
         recruitment recruits tac quota lat lon latitude longitude samples stations residual fitted predicted log ln",
    ),
    (
        Meaning::Index,
        "index indices indice indexes cpue lpue npue bpue pue bt survey surveys abundance abundancia abondance biomass \
         biomasa biomasse ssb crucero campagne campana acoustic per por par rate",
    ),
    (Meaning::Effort, "effort esfuerzo hooks anzuelos hamecons days dias jours trips viajes hours sets tows vessels"),
    (
        Meaning::Catch,
        "catch catches ct landing landings yield harvest removals captura capturas capture captures desembarque \
         desembarques desembarcos debarquement debarquements prise prises",
    ),
    (Meaning::Sector, "discard discards descarte descartes rejets bycatch commercial recreational artisanal"),
    (Meaning::Total, "total totals totales sum"),
];

/// These decide only where they are the whole title, apart from `FILLERS`.
const WHOLE: [(Meaning, &str); 12] = [
    (
        Meaning::Year,
        "year years yr yy ano anos anio annee annees an time timec timei date fecha fishingyear calendaryear",
    ),
    (Meaning::Stock, "stock stocks poblacion population"),
    (Meaning::Species, "species especie especies espece especes taxon"),
    (Meaning::Region, "region area zone zona division lake"),
    (Meaning::Series, "series serie fleet flota flotte gear arte engin sector variable type tipo"),
    (Meaning::Season, "season quarter qtr month semester temporada estacion trimestre semestre mes saison mois"),
    (Meaning::Value, "value values valor valeur estimate obs"),
    (Meaning::Catch, "c obsc"),
    (Meaning::Index, "i obsi"),
    (Meaning::Cv, "coefficientofvariation coeficientedevariacion coefficientdevariation"),
    (Meaning::Effort, "obse"),
    (Meaning::Other, "f m n x unit units"),
];
const FILLERS: &str = "name id code common label nombre nom";
/// What a file's name says that is not its stock.
const FILE_WORDS: &str = "data dat datos donnees table tables sheet hoja feuil pasted input and";

/// What any index may be called, whichever survey it is from.
const GENERAL_WORDS: &str = "index indices indice idx i obs cpue lpue npue bpue pue bt b survey abundance abundancia abondance \
    biomass biomasa biomasse ssb value valor valeur relative standardised standardized std nominal mean total combined \
    catch rate per por par unit effort kg t kt tonnes number numbers n tow haul hook hooks hour day trip of de";

pub(crate) fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|known| known == word)
}

/// Lower case, without accents, spaces or punctuation.
pub(crate) fn squashed(title: &str) -> String {
    let plain = |letter: char| {
        let families =
            [("áàâä", 'a'), ("éèêë", 'e'), ("íìîï", 'i'), ("óòôö", 'o'), ("úùûü", 'u'), ("ñ", 'n'), ("ç", 'c')];
        families
            .iter()
            .find(|(accented, _)| !letter.is_ascii() && accented.contains(letter))
            .map_or(letter, |pair| pair.1)
    };
    title.chars().flat_map(char::to_lowercase).filter(|letter| letter.is_alphanumeric()).map(plain).collect()
}

/// Where the words stand: they end at punctuation, at a capital after a small letter, and at digits.
fn spans(title: &str) -> Vec<Range<usize>> {
    let (mut spans, mut before): (Vec<Range<usize>>, char) = (Vec::new(), ' ');
    for (at, letter) in title.char_indices().take(200) {
        let is_accent = ('\u{300}'..='\u{36f}').contains(&letter);
        let goes_on = before.is_alphanumeric()
            && (is_accent || before.is_numeric() == letter.is_numeric())
            && !(before.is_lowercase() && letter.is_uppercase());
        match spans.last_mut() {
            _ if !letter.is_alphanumeric() && !is_accent => {}
            Some(span) if goes_on => span.end = at + letter.len_utf8(),
            _ => spans.push(at..at + letter.len_utf8()),
        }
        before = if is_accent { before } else { letter };
    }
    spans
}

pub(crate) fn words(title: &str) -> Vec<String> {
    spans(title).into_iter().map(|span| squashed(&title[span])).collect()
}

/// Whether an index's title says only that it is an index, so that two stocks may have it without sharing a survey.
pub(crate) fn is_general_title(title: &str) -> bool {
    let is_number = |word: &str| word.starts_with(|letter: char| letter.is_numeric());
    let words = words(title);
    words.iter().all(|word| is_in(GENERAL_WORDS, word) || is_number(word)) && !words.iter().all(|word| is_number(word))
}

fn telling(word: &str) -> Option<Meaning> {
    TELLING.iter().find(|(_, list)| is_in(list, word)).map(|(meaning, _)| *meaning)
}

pub(crate) fn meaning(title: &str) -> Meaning {
    let words = words(title);
    let is_core = |word: &&String| !is_in(FILLERS, word) && !word.starts_with(|letter: char| letter.is_numeric());
    let core: String = words.iter().filter(is_core).map(String::as_str).collect();
    let whole = WHOLE.iter().find(|(_, list)| is_in(list, &core)).map(|(meaning, _)| *meaning);
    let told = || TELLING.iter().find(|(_, list)| words.iter().any(|word| is_in(list, word))).map(|pair| pair.0);
    // Run together, as in `surveysummer` or `TOTALCATCH`.
    let within = || {
        let stems = [("cpue", Meaning::Index), ("survey", Meaning::Index), ("index", Meaning::Index)];
        let stems = stems.into_iter().chain([("catch", Meaning::Catch), ("landing", Meaning::Catch)]);
        stems.into_iter().find(|(stem, _)| core.contains(stem)).map(|(_, meaning)| meaning)
    };
    // `year_cpue` and `Survey year` are years, but `catch per year` is not.
    let dates = words.len() == 2 && words.iter().any(|word| is_in("year yr ano annee", word)) && !title.contains('/');
    whole
        .or(dates.then_some(Meaning::Year))
        .or(telling(&core))
        .or_else(told)
        .or_else(within)
        .unwrap_or(Meaning::Unknown)
}

/// Every meaning that a word of the title has.
pub(crate) fn mentions(title: &str) -> Vec<Meaning> {
    words(title).iter().filter_map(|word| telling(word)).collect()
}

/// The title without the words that `drops` picks, spelled as it was.
fn without(title: &str, drops: impl Fn(&str) -> bool) -> String {
    let mut rest = title.to_owned();
    for span in spans(title).into_iter().rev().filter(|span| drops(&squashed(&title[span.clone()]))) {
        let end = span.end + usize::from(rest[span.end..].starts_with(['_', '-', '.', ' ']));
        rest.replace_range(span.start..end, "");
    }
    rest.trim_matches(['_', '-', '.', ' ']).into()
}

/// What an error column's title says of its index: `trawl` for `SE of ln trawl`.
pub(crate) fn subject(title: &str) -> String {
    let is_error = |word: &str| matches!(telling(word), Some(Meaning::Se | Meaning::Cv));
    squashed(&without(title, |word| is_error(word) || is_in("standard estandar type log ln of de", word)))
}

/// What a file's name says of its stock: `SWO_SA` for `cpueSWO_SA`.
pub(crate) fn stock_in(label: &str) -> String {
    use Meaning::{Catch, Cv, Index, Se, Total};
    let is_role = |word: &str| matches!(telling(word), Some(Catch | Cv | Index | Se | Total));
    let rest = without(label, |word| is_role(word) || is_in(FILE_WORDS, word));
    if rest.contains(char::is_alphabetic) { rest } else { String::new() }
}

#[cfg(test)]
mod tests {
    use super::Meaning::*;
    use super::*;

    #[test]
    fn titles_are_understood_in_three_languages() {
        let cases = [
            (Year, vec!["YEAR", " Año ", "Anne\u{301}e", "timeI2", "Survey year"]),
            (Catch, vec!["Landings (kt)", "catch_t", "Débarquements", "obsC", "TOTALCATCH", "Catch (t/year)"]),
            (Index, vec!["catch per unit effort", "cpue(capt/lviaje)", "Índice", "obsI1", "commercial CPUE"]),
            (Other, vec!["survey_area", "index_description"]),
            (Bound, vec!["cpue_lower", "UCI"]),
            (Stock, vec!["Stock name", "stock_id"]),
            (Unknown, vec!["BRA_LL1", "mpdh"]),
        ];
        for (expected, titles) in cases {
            titles.into_iter().for_each(|title| assert_eq!(meaning(title), expected, "{title}"));
        }
    }

    #[test]
    fn a_general_title_names_no_survey() {
        assert!(["cpue", "CPUE1", "index_kg_per_tow", "Índice", "obsI", "bt"].into_iter().all(is_general_title));
        assert!(!["NMFS-LL-SE", "Fall survey", "Engel Fall", "cpue_JPN", "A", "12"].into_iter().any(is_general_title));
    }

    #[test]
    fn a_file_s_name_gives_its_stock() {
        let names = ["CatchSWO_SA", "seSWO_SA", "cod_cpue_2J3K", "Total_catch", "Sheet1", "north-sea cod"];
        assert_eq!(names.map(stock_in), ["SWO_SA", "SWO_SA", "cod_2J3K", "", "", "north-sea cod"]);
    }
}
