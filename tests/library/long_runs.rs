//! Progress, limits and checkpoints.

use std::fs;
use std::ops::ControlFlow;
use std::process::{Command, Stdio};
use std::time::Duration;

use pslq_eps::{Status, Values};
use serde_json::Value as Json;

use crate::support::*;

fn large(digits: usize) -> (Vec<String>, Vec<rug::Integer>) {
    let (numbers, m) = planted(&mut fastrand::Rng::with_seed(7), 40, 1 << 50);
    (printed(&numbers, digits), m)
}

fn iterations(result: &Json) -> u64 {
    result["iterations"].as_u64().unwrap()
}

#[test]
fn progress_comes_on_the_calling_thread_and_can_cancel() {
    let (values, caller) = (Values::parse(&large(800).0).unwrap(), std::thread::current().id());
    let mut reports = Vec::new();
    let watch = |progress: &pslq_eps::Progress| {
        assert_eq!(std::thread::current().id(), caller);
        reports.push(*progress);
        ControlFlow::Break(())
    };
    let outcome = pslq_eps::run_with_progress(&values, &options("threads=2"), watch).unwrap();
    assert_eq!((outcome.status(), reports.len()), (Status::Stopped, 1));
    assert!(reports[0].digits_used > 0.0 && (790.0..820.0).contains(&reports[0].digits_total), "{reports:?}");
}

#[test]
fn limits_stop_every_method_with_what_is_proved_so_far() {
    let (values, m) = large(800);
    for method in ["fast", "classic", "multipair"] {
        let [early, late] = [300, 3000].map(|limit| run(&values, &format!("method={method} max_iterations={limit}")));
        assert_eq!((&late["status"], iterations(&late)), (&"stopped".into(), 3000));
        assert!(number(&early["norm_bound"]) <= number(&late["norm_bound"]) && number(&late["norm_bound"]) < norm(&m));
        assert!(number(&late["norm_bound"]) > 1 || method == "classic", "{late}");
        assert_eq!(run(&values, &format!("method={method} time_limit=0"))["status"], "stopped");
    }
    assert_eq!(run(&printed(&[pi()], 2000), "max_degree=40 max_iterations=100")["degree_covered"], 40);
}

#[test]
fn slices_with_a_checkpoint_reach_the_same_answer() {
    let root = printed(&[real(3).root(5) + real(2).root(4)], 104);
    let rng = &mut fastrand::Rng::with_seed(3);
    let (mut wrong, _) = planted(rng, 5, 100);
    wrong[0] += 1e-150;
    let jobs = [
        (large(800).0, ""),
        (root, "max_degree=30"),
        (printed(&[pi()], 100), "max_degree=14"),
        (printed(&radicals(5, 4), 75), ""),
        (printed(&wrong, 200), ""),
    ];
    for (values, task) in jobs {
        let (folder, whole) = (tempfile::tempdir().unwrap(), run(&values, task));
        let slice = |_| {
            run(&values, &format!("{task} max_iterations=150 checkpoint={}", folder.path().join("state").display()))
        };
        let (slices, last) =
            (0..2000).map(slice).enumerate().find(|(_, result)| result["status"] != "stopped").unwrap();
        assert!(slices > 0, "{task}");
        for field in ["status", "relations", "candidate"] {
            assert_eq!(last[field], whole[field], "{task}");
        }
    }
}

#[test]
fn more_digits_lose_nothing_that_was_reduced() {
    let folder = tempfile::tempdir().unwrap();
    let option = format!("effort=0 checkpoint={}", folder.path().join("state").display());
    assert_eq!(run(&large(550).0, &option)["status"], "none");
    let (values, m) = large(800);
    let (resumed, afresh) = (run(&values, &option), run(&values, ""));
    assert_eq!(relations(&resumed), [m]);
    assert!(3 * iterations(&resumed) < iterations(&afresh));
    assert!(refusal(&large(300).0, &option).contains("more digits"));
}

/// The file with its JSON changed and its checksum made right again.
fn forged(file: &str, change: impl Fn(&mut Json)) -> String {
    let mut body: Json = serde_json::from_str(file.split_once('\n').unwrap().1).unwrap();
    change(&mut body);
    format!("pslq-eps checkpoint 1 {:08x}\n{body}", crc32fast::hash(body.to_string().as_bytes()))
}

#[test]
fn a_bad_checkpoint_is_refused_by_name_and_left_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let (path, values) = (folder.path().join("state"), large(800).0);
    let option = format!("checkpoint={}", path.display());
    run(&values, &format!("{option} max_iterations=500"));
    let good = fs::read_to_string(&path).unwrap();
    let mut others = values.clone();
    others[3].replace_range(700..710, "0123456789");
    let basis = "/lattices/plain-40/basis";
    let faults = [
        (good[..good.len() / 2].to_owned(), &values, "damaged"),
        (good.replacen("\"calm\"", "\"calM\"", 1), &values, "damaged"),
        (good.replacen("checkpoint 1", "checkpoint 2", 1), &values, "later version"),
        ("my notes".to_owned(), &values, "no checkpoint"),
        (good.clone(), &others, "other numbers"),
        (
            forged(&good, |body| body.pointer_mut(basis).unwrap()[0] = body.pointer(basis).unwrap()[1].clone()),
            &values,
            "no basis",
        ),
        (forged(&good, |body| body["lattices"]["plain-40"]["weights"][40] = i64::MIN.into()), &values, "damaged"),
    ];
    for (file, values, cause) in faults {
        fs::write(&path, &file).unwrap();
        let message = refusal(values, &option);
        assert!(message.contains(path.to_str().unwrap()) && message.contains(cause), "{message}");
        assert_eq!(fs::read_to_string(&path).unwrap(), file);
    }
    assert!(refusal(&values, &format!("{option}/deeper/still")).contains("can't be"));
}

#[test]
fn a_stored_checkpoint_of_version_1_still_opens() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    fs::copy(format!("{ROOT}/tests/formats/checkpoint-1"), &path).unwrap();
    let values = printed(&radicals(5, 4), 130);
    let resumed = run(&values, &format!("checkpoint={}", path.display()));
    assert_eq!(relations(&resumed), [RELATION_4_4]);
    assert!(2 * iterations(&resumed) < iterations(&run(&values, "")));
}

#[test]
fn so_does_one_of_a_search_through_the_degrees() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state");
    fs::copy(format!("{ROOT}/tests/formats/checkpoint-1-minpoly"), &path).unwrap();
    let value =
        ["0.4106880658024727188003052128900691906362472769469383140436517572273384762612417410679227598641803846"];
    let (resumed, fresh) =
        (run(&value, &format!("max_degree=20 checkpoint={}", path.display())), run(&value, "max_degree=20"));
    assert!(resumed["status"] == "relation" && resumed["polynomial"] == fresh["polynomial"]);
    assert!(2 * iterations(&resumed) < iterations(&fresh));
}

#[test]
fn a_run_killed_at_random_moments_resumes_to_the_same_relation() {
    let rng = &mut fastrand::Rng::with_seed(11);
    let (numbers, m) = planted(rng, 150, 1 << 50);
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("values"), printed(&numbers, 2700).join("\n")).unwrap();
    let mut command = Command::new(COMMAND);
    command.current_dir(&folder).args(["find", "values", "--checkpoint", "state", "--json"]);
    let mut states = Vec::new();
    while states.len() < 4 {
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        let state = || fs::read(folder.path().join("state")).unwrap_or_default();
        // Waits for a state that is new, however slow the machine, and then for a random moment.
        while states.last() == Some(&state()) && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(2));
        }
        std::thread::sleep(Duration::from_millis(rng.u64(0..250)));
        child.kill().unwrap();
        child.wait().unwrap();
        states.push(state());
    }
    let result: Json = serde_json::from_slice(&command.stdout(Stdio::piped()).output().unwrap().stdout).unwrap();
    assert_eq!(relations(&result), [m]);
    assert!(states[3].len() > states[0].len() || states[0].len() > 500_000);
}
