//! What is true of the registers and the stack on every path to an instruction, whatever the data.
//!
//! That is little more than the counters of loops, which is all that is needed. It relies on the
//! calling convention, on a pointer reaching only what lies at or above it, and on a pointer to a
//! function's own variables not reaching its arguments.

use super::listing::{LR, SP};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Unknown,
    Number(u32),
    /// An address, by its distance from where the stack pointer was at the function's start.
    Stack(i32),
    /// Where the function returns to.
    Return,
}

#[derive(Clone)]
pub struct Knowledge {
    pub registers: [Value; 16],
    /// Negative, zero, carry and overflow.
    pub flags: [Option<bool>; 4],
    /// Words of the stack. Those with `true` are saved registers, which no pointer reaches.
    slots: BTreeMap<i32, (Value, bool)>,
    /// The lowest place on the stack that an unknown pointer may point to.
    exposed: i32,
    /// How many bytes of its caller's stack the function has used, as arguments. It is `i32::MAX` if their
    /// address has got out.
    pub arguments: i32,
}

impl Knowledge {
    pub fn at_entry() -> Self {
        let mut registers = [Value::Unknown; 16];
        (registers[SP], registers[LR]) = (Value::Stack(0), Value::Return);
        Self { registers, flags: [None; 4], slots: BTreeMap::new(), exposed: 0, arguments: 0 }
    }

    /// Keeps only what is true on another path too.
    pub fn meet(&mut self, other: &Self) {
        self.exposed = self.exposed.min(other.exposed);
        self.arguments = self.arguments.max(other.arguments);
        for (index, theirs) in other.registers.into_iter().enumerate() {
            if self.registers[index] != theirs {
                self.lose_track_of(theirs);
                self.registers[index] = self.lose_track_of(self.registers[index]);
            }
        }
        for (ours, theirs) in self.flags.iter_mut().zip(other.flags) {
            *ours = ours.filter(|_| *ours == theirs);
        }
        let ours = self.slots.clone();
        for (place, slot) in ours.iter().chain(&other.slots) {
            if ours.get(place) != other.slots.get(place) {
                self.lose_track_of(slot.0);
                self.slots.remove(place);
            }
        }
    }

    /// Notes that a value has gone into something unknown, and returns that.
    pub fn lose_track_of(&mut self, value: Value) -> Value {
        if let Value::Stack(place) = value {
            self.exposed = self.exposed.min(place);
            self.arguments = if place >= 0 { i32::MAX } else { self.arguments };
        }
        Value::Unknown
    }

    pub fn load(&mut self, address: Value) -> Value {
        let Value::Stack(place) = address else { return Value::Unknown };
        self.arguments = self.arguments.max(place + 4);
        self.slots.get(&place).map_or(Value::Unknown, |slot| slot.0)
    }

    /// Stores a word, or with an unknown value a part of one.
    pub fn store(&mut self, address: Value, value: Value, is_saved: bool) {
        match address {
            Value::Stack(place) => {
                self.arguments = self.arguments.max(place + 4);
                // What is exposed can be read without our seeing it.
                if place >= self.exposed && !is_saved {
                    self.lose_track_of(value);
                }
                self.slots.retain(|at, _| at.abs_diff(place) >= 4);
                if value != Value::Unknown {
                    self.slots.insert(place, (value, is_saved));
                }
            }
            _ => {
                self.lose_track_of(value);
                self.forget_exposed();
            }
        }
    }

    /// Forgets what a function that is called may change, given the bytes of its arguments on the stack.
    pub fn call(&mut self, arguments: i32) {
        // They are its own to write over, and it may follow any pointer among them.
        let passed = match self.registers[SP] {
            Value::Stack(place) if arguments < i32::MAX => place..place + arguments,
            _ => i32::MIN..i32::MAX,
        };
        let is_passed = |(place, slot): &(&i32, &(Value, bool))| passed.contains(*place) && !slot.1;
        for place in Vec::from_iter(self.slots.iter().filter(is_passed).map(|(&place, _)| place)) {
            let (value, _) = self.slots.remove(&place).unwrap();
            self.lose_track_of(value);
        }
        if arguments == i32::MAX {
            self.lose_track_of(self.registers[SP]);
        }
        for index in [0, 1, 2, 3] {
            self.registers[index] = self.lose_track_of(self.registers[index]);
        }
        (self.registers[12], self.registers[LR]) = (Value::Unknown, Value::Unknown);
        self.flags = [None; 4];
        self.forget_exposed();
    }

    fn forget_exposed(&mut self) {
        // A slot that goes may hold a pointer to a lower one.
        while let Some((&place, &(value, _))) =
            self.slots.range(self.exposed..).find(|(_, (_, is_saved))| !is_saved)
        {
            self.slots.remove(&place);
            self.lose_track_of(value);
        }
    }
}

/// Whether a condition holds for negative, zero, carry and overflow, if that is known. It is numbered as in an instruction.
pub fn holds(flags: [Option<bool>; 4], condition: usize) -> Option<bool> {
    let [negative, zero, carry, overflow] = flags;
    let even = match condition / 2 {
        0 => zero?,
        1 => carry?,
        2 => negative?,
        3 => overflow?,
        4 => carry? && !zero?,
        5 => negative? == overflow?,
        _ => negative? == overflow? && !zero?,
    };
    Some(even ^ (condition % 2 == 1))
}
