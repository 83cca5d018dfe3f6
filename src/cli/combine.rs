//! `shoal combine`.

use super::Output;
use super::arguments::CombineFlags;
use super::flags::Flags;
use crate::Combining;
use crate::data::reader::Purpose;
use crate::error::{Error, Result};

pub(super) fn combine(CombineFlags { zero, input, running }: &CombineFlags) -> Result<Output> {
    let project = input.project(Purpose::Combining)?;
    let data = project.indices()?;
    let mut settings = project.combining.clone();
    let off = input.switched_off(&data, &[], |_| false)?;
    let is_chosen = |name: &&String| !off.iter().any(|off| off.index.is_none() && off.stock == **name);
    match &data.stocks.iter().map(|stock| &stock.name).filter(is_chosen).collect::<Vec<_>>()[..] {
        [name] => settings.stock = Some((*name).clone()),
        _ if input.stocks.is_empty() && input.origin.project.is_some() => {}
        names => {
            return Err(Error::new(format!(
                "Indices are combined for one stock, and there are {}. Choose it with --stock NAME.",
                names.len()
            )));
        }
    }
    settings.switched_off.extend(off.into_iter().filter_map(|off| off.index));
    let has_zeros = |settings: &Combining| {
        let stock = data.stocks.iter().find(|stock| settings.stock.as_ref().is_none_or(|name| *name == stock.name));
        let used = stock
            .into_iter()
            .flat_map(|stock| &stock.indices)
            .filter(|index| !settings.switched_off.contains(&index.name));
        used.flat_map(|index| &index.observations).any(|point| point.value == 0.0)
    };
    let effect = |settings: &Combining| {
        let mut acting = Combining { zero: settings.zero.filter(|_| has_zeros(settings)), ..settings.clone() };
        acting
            .switched_off
            .retain(|name| data.stocks.iter().flat_map(|stock| &stock.indices).any(|index| index.name == *name));
        Ok(acting)
    };
    let settings = Flags::new(settings)
        .with("--zero", "zero", *zero, |settings, zero| settings.zero = Some(zero))
        .with_edits(running)
        .settle(effect, |settings, path| {
            (path == "zero" && !has_zeros(settings)).then(|| "No index in use has a zero.".into())
        })?;
    running.note_least_ess();
    running.output(
        crate::combine(&data, &settings, running.sampling())?,
        &project,
        &settings,
        |name| name != "band",
        &[],
    )
}
