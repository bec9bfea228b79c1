//! Numbering the rows, and picking those of one shard.

use std::str::FromStr;

use uniterp_front::fault::Fault;
use uniterp_front::input::Row;

use super::rows::Rows;

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let numbers =
            text.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
        let valid = numbers.filter(|(index, count)| (1..=*count).contains(index));
        valid
            .map(|(index, count)| Shard { index, count })
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

pub struct Task {
    pub row: Row,
    /// The row's position in the whole input, from 1.
    pub number: u64,
    /// If this is known to be the last task, the number of rows in the whole input.
    pub total: Option<u64>,
}

pub struct Feed {
    rows: Rows,
    shard: Shard,
    /// Whether one task is read ahead, which tells which is the last. On a pipe that would delay
    /// each answer.
    look_ahead: bool,
    ahead: Option<Result<Task, Fault>>,
    read: u64,
}

impl Feed {
    pub fn new(rows: Rows, shard: Option<Shard>, cannot_block: bool) -> Self {
        let look_ahead = cannot_block || shard.is_some();
        Self {
            rows,
            shard: shard.unwrap_or(Shard { index: 1, count: 1 }),
            look_ahead,
            ahead: None,
            read: 0,
        }
    }

    fn read_task(&mut self) -> Result<Option<Task>, Fault> {
        while let Some(row) = self.rows.next()? {
            self.read += 1;
            if (self.read - 1) % self.shard.count + 1 == self.shard.index {
                return Ok(Some(Task { row, number: self.read, total: None }));
            }
        }
        Ok(None)
    }

    pub fn next(&mut self) -> Result<Option<Task>, Fault> {
        let mut task =
            self.ahead.take().map_or_else(|| self.read_task(), |ahead| ahead.map(Some))?;
        if let Some(task) = task.as_mut().filter(|_| self.look_ahead) {
            self.ahead = self.read_task().transpose();
            task.total = self.ahead.is_none().then_some(self.read);
        }
        Ok(task)
    }

    pub fn count(mut self) -> Result<u64, Fault> {
        std::iter::from_fn(|| self.next().transpose())
            .try_fold(0, |count, task| task.map(|_| count + 1))
    }
}
