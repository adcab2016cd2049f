//! Weekdays in any language. A short word may be another day in another language, so they are read as a set.

use std::borrow::Cow;
use std::sync::LazyLock;

use pure_rust_locales::{Locale, locale_match};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::sheet::Cell;
use crate::table::marks::is_ditto;
use crate::table::{Holds, Key, Table};
use model::WEEKDAYS;
use model::spelling::{folded, weekday_named};

/// One for each language whose days are words.
const LOCALES: &str = "af_ZA am_ET ar_EG az_AZ be_BY bg_BG bn_BD br_FR bs_BA ca_ES cs_CZ cy_GB da_DK de_DE el_GR en_GB es_ES \
    et_EE eu_ES fa_IR fi_FI fil_PH fo_FO fr_FR fy_NL ga_IE gd_GB gl_ES gu_IN ha_NG he_IL hi_IN hr_HR hu_HU hy_AM id_ID ig_NG \
    is_IS it_IT ja_JP ka_GE kk_KZ km_KH kn_IN ko_KR ku_TR ky_KG lb_LU lo_LA lt_LT lv_LV mg_MG mi_NZ mk_MK ml_IN mn_MN mr_IN \
    ms_MY mt_MT my_MM nb_NO ne_NP nl_NL nn_NO pa_IN pl_PL ps_AF pt_BR pt_PT ro_RO ru_RU rw_RW si_LK sk_SK sl_SI so_SO sq_AL \
    sr_RS sr_RS@latin sv_SE sw_KE ta_IN te_IN tg_TJ th_TH tk_TM tr_TR uk_UA ur_PK uz_UZ vi_VN xh_ZA yo_NG zh_CN zh_TW zu_ZA";

fn plain(text: &str) -> String {
    folded(text)
        .chars()
        .filter(|c| c.is_alphanumeric())
        .collect()
}

/// The names in each language, in full and in short, from Sunday.
static NAMES: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
    let locales = LOCALES
        .split_whitespace()
        .filter_map(|name| Locale::try_from(name).ok());
    let both = |locale| {
        [
            locale_match!(locale => LC_TIME::DAY),
            locale_match!(locale => LC_TIME::ABDAY),
        ]
    };
    locales
        .map(|locale| both(locale).concat().into_iter().map(plain).collect())
        .collect()
});

/// Whether `text` has the first letter of `name`, and then some of the others, as `pt.` has of `piątek`.
fn is_short_for(text: &str, name: &str) -> bool {
    let mut letters = name.chars();
    text.chars().count() > 1
        && text.chars().next() == name.chars().next()
        && text.chars().all(|letter| letters.any(|own| own == letter))
}

/// The day of each of `texts`, from Monday, if a language has them all and no other reads them differently.
pub fn days_named(texts: &[&str]) -> Option<Vec<usize>> {
    let is_a_set = texts.len() > 2 && texts.iter().all(|text| text.ends_with('.'));
    let texts = Vec::from_iter(texts.iter().map(|text| plain(text)));
    let day = |names: &[String], text: &String| {
        // `Pon` and `Segunda` are the beginnings of names.
        let begins = |name: &String| text.chars().count() > 2 && name.starts_with(text);
        let at = names
            .iter()
            .position(|name| name == text)
            .or_else(|| names.iter().position(begins))
            .or_else(|| {
                let mut fitting = (0..7).filter(|&at| is_a_set && is_short_for(text, &names[at]));
                fitting.next().filter(|_| fitting.next().is_none())
            })?;
        Some((at + 6) % 7)
    };
    let mut readings = NAMES.iter().filter_map(|names| {
        texts
            .iter()
            .map(|text| day(names, text))
            .collect::<Option<Vec<_>>>()
    });
    let first = readings
        .next()
        .filter(|days| FxHashSet::from_iter(days).len() == FxHashSet::from_iter(&texts).len())?;
    readings.all(|other| other == first).then_some(first)
}

impl Table<'_> {
    /// Puts a column of weekdays into English. Other words that the user gives as the days are numbered as they come.
    pub(super) fn translate_weekdays(&mut self) {
        let asked = self
            .mapping
            .first(Key::Day)
            .filter(|_| self.mapping.of(Key::Day).len() == 1);
        let has_dates = self.columns.iter().any(|own| {
            matches!(own.holds, Holds::Dates | Holds::Moments)
                && !super::timing::is_aside(&own.heading)
        });
        let is_open = |_: &usize| !has_dates && !self.mapping.is_asked(Key::Day);
        for column in Vec::from_iter(
            asked
                .into_iter()
                .chain(self.unmarked_columns().filter(is_open)),
        ) {
            let mut words: Vec<&str> = Vec::new();
            if !self.holds(column).is_text() && self.holds(column) != Holds::Weekdays {
                continue;
            }
            for text in self
                .rows
                .iter()
                .map(|row| row.text(column))
                .filter(|text| !text.is_empty() && !is_ditto(text))
            {
                words.extend((!words.contains(&text)).then_some(text));
                if words.len() > 14 {
                    break;
                }
            }
            let is_told = asked == Some(column) || self.heading(column).is_of_dates();
            let is_telling = is_told
                || words.len() > 3
                || words.len() > 1 && words.iter().all(|text| text.len() > 4);
            let is_known = |text: &&str| weekday_named(&folded(text)).is_some();
            let is_word = |text: &&str| !text.contains(char::is_numeric) && !is_known(text);
            let days = match days_named(&words) {
                _ if words.len() > 14 || words.iter().all(is_known) || !is_telling => continue,
                Some(days) => Vec::from_iter(days.into_iter().map(|day| WEEKDAYS[day].to_owned())),
                None if asked == Some(column) && words.iter().all(is_word) => {
                    (1..=words.len()).map(|day| format!("Day {day}")).collect()
                }
                None => continue,
            };
            let note = format!(
                "\"{}\" under \"{}\" was read as {}, and so on",
                words[0],
                self.heading(column).text,
                days[0]
            );
            let days = FxHashMap::from_iter(words.into_iter().map(str::to_owned).zip(days));
            for row in &mut self.rows {
                if let Some(day) = days.get(row.text(column)) {
                    *row = Cow::Owned(row.with(column, Cell::of_text(day)));
                }
            }
            self.survey_column(column);
            return self.note(note);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_that_is_listed_reads_its_own_week() {
        for name in LOCALES.split_whitespace() {
            let locale = Locale::try_from(name).unwrap_or_else(|_| panic!("{name}"));
            let days = days_named(locale_match!(locale => LC_TIME::DAY));
            assert_eq!(days, Some(vec![6, 0, 1, 2, 3, 4, 5]), "{name}");
        }
    }
}
