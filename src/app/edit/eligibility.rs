//! Changing which jobs may go where, by class or one by one.

use std::collections::BTreeSet;

use model::{Fit, FixedScenario, JobId, MachineId, NO_CLASS};

pub fn accept(scenario: &mut FixedScenario, pairs: &[(String, MachineId)], accepted: bool) {
    let classes = scenario.job_classes();
    for (class, machine) in pairs {
        if scenario.machines[*machine].takes_class(class) == accepted {
            continue;
        }
        let list = &mut scenario.machines[*machine].accepts;
        if list.is_empty() {
            list.clone_from(&classes);
        }
        list.retain(|other| other != class && (other != NO_CLASS || classes.contains(other)));
        list.extend(accepted.then(|| class.clone()));
        list.extend(list.is_empty().then(|| NO_CLASS.to_owned()));
    }
}

/// To allow one job of a class that a machine does not take, the machine takes the class and bars the others in it.
pub fn allow(scenario: &mut FixedScenario, pairs: &[(JobId, MachineId)], allowed: bool) {
    let lacks_class = |&&(job, machine): &&(JobId, MachineId)| {
        allowed && !scenario.machines[machine].takes_class(&scenario.jobs[job].class)
    };
    let widened: BTreeSet<(String, MachineId)> = pairs
        .iter()
        .filter(lacks_class)
        .map(|&(job, machine)| (scenario.jobs[job].class.clone(), machine))
        .collect();
    for (class, machine) in &widened {
        for job in scenario
            .jobs
            .ids()
            .filter(|&job| scenario.jobs[job].class == *class)
            .collect::<Vec<_>>()
        {
            scenario.jobs[job].fits.set(*machine, Fit::Barred);
        }
    }
    accept(scenario, &Vec::from_iter(widened), true);
    for &(job, machine) in pairs {
        if scenario.is_eligible(job, machine) != allowed {
            scenario.jobs[job]
                .fits
                .set(machine, if allowed { Fit::Usual } else { Fit::Barred });
        }
    }
}
