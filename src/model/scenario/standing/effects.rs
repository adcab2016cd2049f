//! What the standing rules do to each job on each machine.

use std::sync::Arc;

use crate::basics::number::{LARGEST, ONE};
use crate::{Consequence, Id, MachineId, RuleId, Value};

/// A share of 100%. Products of shares keep twelve decimals.
const WHOLE: i64 = ONE * ONE;

/// Beyond what validation accepts, and yet safe to add to.
const TOO_LARGE: i64 = LARGEST + 1;

/// One job's, by machine. Jobs that the rules treat alike share them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects(pub(crate) Option<Arc<[Effect]>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    barred_by: Option<RuleId>,
    share: i64,
    amount: i64,
}

impl Effect {
    pub const NONE: Self = Self {
        barred_by: None,
        share: WHOLE,
        amount: 0,
    };

    pub fn add(&mut self, id: RuleId, then: Consequence) {
        match then {
            Consequence::Never => self.barred_by = self.barred_by.or(Some(id)),
            Consequence::Share(percent) => self.share = scaled(self.share, percent.0, 100 * ONE),
            Consequence::Amount(amount) if self.amount.abs() < TOO_LARGE => {
                self.amount = (self.amount + amount.0).clamp(-TOO_LARGE, TOO_LARGE);
            }
            Consequence::Amount(_) => {}
        }
    }
}

/// `number` times `factor` over `divisor`, to the nearest. What is too large stays so.
fn scaled(number: i64, factor: i64, divisor: i64) -> i64 {
    let (product, divisor) = (i128::from(number) * i128::from(factor), i128::from(divisor));
    if product != 0 && number.abs().max(factor.abs()) >= TOO_LARGE {
        return TOO_LARGE;
    }
    ((product + product.signum() * divisor / 2) / divisor)
        .clamp((-TOO_LARGE).into(), TOO_LARGE.into()) as i64
}

impl Effects {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// No machine from this position on is affected.
    pub fn reach(&self) -> usize {
        self.0.as_ref().map_or(0, |effects| effects.len())
    }

    /// The first rule that says never.
    pub fn barred_by(&self, machine: MachineId) -> Option<RuleId> {
        self.on(machine)?.barred_by
    }

    /// `value`, times the shares, to the nearest millionth, plus the amounts.
    pub fn applied(&self, machine: MachineId, value: Value) -> Value {
        match self.on(machine) {
            None => value,
            Some(effect) if effect.amount.abs() == TOO_LARGE => Value(TOO_LARGE),
            Some(effect) if effect.share == WHOLE => Value(value.0 + effect.amount),
            Some(effect) => match scaled(value.0, effect.share, WHOLE) {
                part if part.abs() == TOO_LARGE => Value(TOO_LARGE),
                part => Value(part + effect.amount),
            },
        }
    }

    fn on(&self, machine: MachineId) -> Option<&Effect> {
        self.0.as_ref()?.get(machine.index())
    }
}
