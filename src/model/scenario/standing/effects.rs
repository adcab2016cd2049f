//! What the standing rules do to each job on each machine.

use std::sync::Arc;

use crate::basics::number::{LARGEST, ONE};
use crate::{Id, MachineId, RuleId, Value};

/// A share of 100%. Products of shares keep twelve decimals.
const WHOLE: i64 = ONE * ONE;

/// Beyond what validation accepts, and yet safe to add to.
const TOO_LARGE: i64 = LARGEST + 1;

/// One job's, by machine. Jobs that the rules treat alike share them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Effects(pub(crate) Option<Arc<[Effect]>>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Effect {
    pub barred_by: Option<RuleId>,
    share: i64,
    amount: i64,
}

impl Effect {
    pub const NONE: Self = Self {
        barred_by: None,
        share: WHOLE,
        amount: 0,
    };

    pub fn bar(&mut self, id: RuleId) {
        self.barred_by = self.barred_by.or(Some(id));
    }

    pub fn keep(&mut self, percent: Value) {
        self.share = scaled(self.share, percent.0, 100 * ONE);
    }

    pub fn add(&mut self, amount: Value) {
        if self.amount.abs() < TOO_LARGE {
            self.amount = self
                .amount
                .saturating_add(amount.0)
                .clamp(-TOO_LARGE, TOO_LARGE);
        }
    }

    /// `value`, times the shares, to the nearest millionth, plus the amounts.
    pub fn applied(self, value: Value) -> Value {
        match self.share {
            _ if self.amount.abs() == TOO_LARGE => Value(TOO_LARGE),
            WHOLE => Value(value.0 + self.amount),
            share => match scaled(value.0, share, WHOLE) {
                part if part.abs() == TOO_LARGE => Value(TOO_LARGE),
                part => Value(part + self.amount),
            },
        }
    }
}

/// `number` times `factor` over `divisor`, to the nearest. What is too large stays so.
pub(crate) fn scaled(number: i64, factor: i64, divisor: i64) -> i64 {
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

    pub fn applied(&self, machine: MachineId, value: Value) -> Value {
        self.on(machine)
            .map_or(value, |effect| effect.applied(value))
    }

    pub(crate) fn on(&self, machine: MachineId) -> Option<&Effect> {
        self.0.as_ref()?.get(machine.index())
    }
}
