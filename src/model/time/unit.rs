//! The units in which lengths are given.

use serde::{Deserialize, Serialize};

use super::spelling::lists;
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Unit {
    Seconds,
    Minutes,
    Hours,
    Days,
    Weeks,
}

impl Unit {
    pub const ALL: [Self; 5] = [
        Self::Seconds,
        Self::Minutes,
        Self::Hours,
        Self::Days,
        Self::Weeks,
    ];

    /// Its English plural first.
    fn names(self) -> &'static str {
        match self {
            Self::Seconds => "seconds s sec secs second sek sekunden secondes segundos 秒",
            Self::Minutes => "minutes m min mins minute minuten minutos minuti mn 分 分钟 分鐘",
            Self::Hours => {
                "hours h hr hrs hour std stunde stunden heure heures hora horas ore uur uren 小时 時間"
            }
            Self::Days => {
                "days d day night nights tag tage nacht nachte nächte naechte nachten jour jours nuit nuits nuitees dia \
                 dias días noche noches giorni notti noites dagen 天 晚 泊"
            }
            Self::Weeks => "weeks w wk wks week wochen semaines semanas 周",
        }
    }

    /// For a word in lower case.
    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| lists(unit.names(), word))
    }

    pub fn plural(self) -> &'static str {
        self.names().split(' ').next().unwrap_or_default()
    }

    pub fn singular(self) -> &'static str {
        self.plural().trim_end_matches('s')
    }

    pub fn span(self) -> Span {
        match self {
            Self::Seconds => Span::UNIT,
            Self::Minutes => Span::MINUTE,
            Self::Hours => Span::HOUR,
            Self::Days => Span::DAY,
            Self::Weeks => Span::DAY.times(7),
        }
    }
}
