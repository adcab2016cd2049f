//! What each machine has, for the aims that tell machines apart.
//!
//! Their scores change only now and then, as when the last job of a group leaves a machine. So each also has a *slope*,
//! which every step in the right direction improves: the square roots of the groups' sizes, and the squares of the work.

use rustc_hash::FxHashMap;

use super::instance::{Aim, GroupIndex, Score, Shop, Slot};
use model::{Id, MachineId};

pub struct Tally {
    /// Empty unless the work is to be even.
    work: Vec<i64>,
    squares: f64,
    sizes: FxHashMap<(MachineId, GroupIndex), u32>,
    roots: f64,
}

impl Tally {
    pub fn new(shop: &Shop) -> Self {
        let machines = if shop.aims.contains(&Aim::Even) {
            shop.machine_count
        } else {
            0
        };
        Self {
            work: vec![0; machines],
            squares: 0.0,
            sizes: FxHashMap::default(),
            roots: 0.0,
        }
    }

    /// Adds a stay, or with a `sign` of -1 takes it off.
    #[inline]
    pub fn add(&mut self, machine: MachineId, slot: &Slot, sign: i64) {
        if let Some(work) = self.work.get_mut(machine.index()) {
            let old = std::mem::replace(work, *work + sign * slot.length);
            self.squares += (sign * slot.length) as f64 * (old as f64 + *work as f64);
        }
        if let Some(group) = slot.group {
            let old = self.size(machine, group);
            let new = old.wrapping_add_signed(sign as i32);
            self.roots += f64::from(new).sqrt() - f64::from(old).sqrt();
            if new == 0 {
                self.sizes.remove(&(machine, group));
            } else {
                self.sizes.insert((machine, group), new);
            }
        }
    }

    pub fn size(&self, machine: MachineId, group: GroupIndex) -> u32 {
        self.sizes.get(&(machine, group)).copied().unwrap_or(0)
    }

    pub fn work(&self, machine: MachineId) -> i64 {
        self.work.get(machine.index()).copied().unwrap_or(0)
    }

    pub fn write(&self, score: &mut Score) {
        score[Aim::Together] = -(self.sizes.len() as i64);
        score[Aim::Even] = -self.work.iter().copied().max().unwrap_or(0);
    }

    /// Higher is better. Zero for an aim that needs none.
    pub fn slope(&self, aim: Aim) -> f64 {
        match aim {
            Aim::Together => -self.roots,
            Aim::Even => -self.squares,
            _ => 0.0,
        }
    }

    /// What a stay would add to the slope.
    pub fn slope_with(&self, aim: Aim, machine: MachineId, slot: &Slot) -> f64 {
        match (aim, slot.group) {
            (Aim::Together, Some(group)) => {
                let size = f64::from(self.size(machine, group));
                size.sqrt() - (size + 1.0).sqrt()
            }
            (Aim::Even, _) => {
                -(slot.length as f64) * (2.0 * self.work(machine) as f64 + slot.length as f64)
            }
            _ => 0.0,
        }
    }
}
