//! What an instruction that is no direct branch does to what is known.

use super::knowledge::Knowledge;
use super::knowledge::Value::{self, Number, Stack, Unknown};
use super::listing::{Instruction, Listing, PC, SP, register};

/// These write their first operand, or with `ll` in their name their first two. With an `s` after
/// their name, they set the flags too.
const ARITHMETIC: &str = "mov movw movt mvn add addw sub subw rsb neg and orr eor lsl lsr asr mul \
    adc sbc bic orn ror mla mls smull umull smlal umlal udiv sdiv uxtb uxth sxtb sxth uxtab uxtah \
    ubfx sbfx bfi bfc clz rev rbit pkhbt pkhtb ssat usat qadd qsub mrs";

impl Knowledge {
    /// None for an instruction that is not understood. One that jumps leaves its target in `PC`.
    pub fn execute(&mut self, at: u32, instruction: &Instruction, listing: &Listing) -> Option<()> {
        let (name, operands) = (&*instruction.name, &instruction.operands[..]);
        self.registers[PC] = Number(instruction.next);
        match name {
            "it" | "nop" | "cpsid" | "msr" => {}
            "bx" => self.registers[PC] = self.operand(&operands[0]),
            "tbb" | "tbh" => self.registers[PC] = Unknown,
            "cmp" | "cmn" => {
                let (a, b) = (self.operand(&operands[0]), self.last_operand(&operands[1..]));
                self.flags = sum(a, b, name == "cmp").1;
            }
            "tst" | "teq" | "vmrs" => self.flags = [None; 4],
            "push" | "pop" | "vpush" | "vpop" => self.move_many(instruction, SP, true),
            "ldmia" | "stmia" | "ldmdb" | "stmdb" | "vldmia" | "vstmia" => {
                self.move_many(instruction, register(&operands[0])?, operands[0].ends_with('!'))
            }
            _ if ["ldr", "str", "vldr", "vstr"].iter().any(|stem| name.starts_with(stem)) => {
                self.move_one(at, instruction, listing)?
            }
            "vmov" => {
                let outputs = operands.iter().map_while(|operand| register(operand));
                outputs.for_each(|output| self.registers[output] = Unknown);
            }
            _ if name.starts_with('v') && operands[0].starts_with(['s', 'd']) => {}
            _ => self.calculate(name, operands)?,
        }
        Some(())
    }

    /// The address in the base register of a load or a store, if that is known.
    pub fn base_of(&self, instruction: &Instruction) -> Option<u32> {
        let base = instruction.operands.iter().find_map(|operand| operand.strip_prefix('['))?;
        let Number(address) = self.operand(base.split([',', ']']).next()?) else { return None };
        Some(address)
    }

    pub fn operand(&self, text: &str) -> Value {
        let literal = text.strip_prefix('#').and_then(|digits| digits.parse::<i64>().ok());
        let literal = literal.map(|number| Number(number as u32));
        register(text).map(|index| self.registers[index]).or(literal).unwrap_or(Unknown)
    }

    /// An operand, and the shift that may follow it.
    fn last_operand(&self, parts: &[impl AsRef<str>]) -> Value {
        let value = self.operand(parts[0].as_ref());
        match parts.get(1).and_then(|shift| shift.as_ref().split_once(' ')) {
            Some((name, by)) => on_numbers(name, value, self.operand(by)),
            None if parts.len() == 1 => value,
            None => Unknown,
        }
    }

    fn calculate(&mut self, name: &str, operands: &[String]) -> Option<()> {
        let is_known = |name: &str| ARITHMETIC.split_whitespace().any(|known| known == name);
        let stem =
            if is_known(name) { name } else { name.strip_suffix('s').filter(|it| is_known(it))? };
        let first_input = usize::from(operands.len() > 2);
        let (a, b) =
            (self.operand(&operands[first_input]), self.last_operand(&operands[first_input + 1..]));
        let (result, mut flags) = match stem {
            "add" | "addw" => sum(a, b, false),
            "sub" | "subw" => sum(a, b, true),
            "rsb" => sum(b, a, true),
            "neg" => sum(Number(0), b, true),
            "mov" | "movw" => (self.last_operand(&operands[1..]), [None; 4]),
            "mvn" => (on_numbers("eor", self.last_operand(&operands[1..]), Number(!0)), [None; 4]),
            "uxtb" if operands.len() == 2 => (on_numbers("and", b, Number(0xff)), [None; 4]),
            _ => (on_numbers(stem, a, b), [None; 4]),
        };
        if let Number(number) = result {
            (flags[0], flags[1]) = (Some((number as i32) < 0), Some(number == 0));
        }
        if result == Unknown && !matches!(stem, "mov" | "movw" | "neg" | "mvn") {
            self.lose_track_of(a);
            self.lose_track_of(b);
        }
        if stem != name {
            self.flags = flags;
        }
        let outputs = 1 + usize::from(stem.ends_with("ull") || stem.ends_with("lal"));
        for output in &operands[..outputs] {
            self.registers[register(output)?] = result;
        }
        Some(())
    }

    fn move_one(&mut self, at: u32, instruction: &Instruction, listing: &Listing) -> Option<()> {
        let (name, operands) = (&*instruction.name, &instruction.operands[..]);
        let count = operands.iter().position(|operand| operand.starts_with('['))?;
        let parts = Vec::from_iter(operands[count].trim_matches(['[', ']', '!']).split(", "));
        let (base, after) = (register(parts[0])?, operands.get(count + 1));
        let start = if base == PC { Number((at + 4) & !3) } else { self.registers[base] };
        let offset = if parts.len() > 1 { self.last_operand(&parts[1..]) } else { Number(0) };
        let address = sum(start, offset, false).0;
        let is_word = matches!(name, "ldr" | "str" | "ldrd" | "strd");
        for (index, operand) in operands[..count].iter().enumerate() {
            let address = sum(address, Number(4 * index as u32), false).0;
            if name.contains("str") {
                if address == Unknown {
                    self.lose_track_of(start);
                    self.lose_track_of(offset);
                }
                self.store(address, if is_word { self.operand(operand) } else { Unknown }, false);
                if operand.starts_with('d') {
                    self.store(sum(address, Number(4), false).0, Unknown, false);
                }
            } else if let Some(output) = register(operand) {
                self.registers[output] = match address {
                    _ if !is_word => Unknown,
                    Number(literal) if base == PC => listing.word(literal).map_or(Unknown, Number),
                    _ => self.load(address),
                };
            }
        }
        if after.is_some() || operands[count].ends_with('!') {
            let step = after.map_or(Number(0), |step| self.operand(step));
            self.registers[base] = sum(address, step, false).0;
        }
        Some(())
    }

    fn move_many(&mut self, instruction: &Instruction, base: usize, moves_base: bool) {
        let (name, list) = (&*instruction.name, instruction.list());
        let is_double = instruction.operands.last().unwrap().starts_with("{d");
        let words = list.len() << usize::from(is_double);
        let goes_down = name.ends_with("push") || name.ends_with("db");
        let start = self.registers[base];
        let end = sum(start, Number(4 * words as u32), goes_down).0;
        for word in 0..words {
            let address =
                sum(if goes_down { end } else { start }, Number(4 * word as u32), false).0;
            let core = list.get(word).filter(|_| !name.starts_with('v'));
            if name.ends_with("push") || name.contains("stm") {
                let value = core.map_or(Unknown, |&index| self.registers[index]);
                self.store(address, value, base == SP && moves_base);
            } else if let Some(&index) = core {
                self.registers[index] = self.load(address);
            }
        }
        if moves_base {
            self.registers[base] = end;
        }
    }
}

/// `a + b` or `a − b`, and the flags that it sets.
fn sum(a: Value, b: Value, subtracts: bool) -> (Value, [Option<bool>; 4]) {
    // Only differences between places on the stack matter, so it may as well be anywhere.
    let bits = |value| match value {
        Number(number) => Some(number),
        Stack(place) => Some(0x2000_0000_u32.wrapping_add_signed(place)),
        _ => None,
    };
    let (Some(x), Some(y)) = (bits(a), bits(b)) else { return (Unknown, [None; 4]) };
    let (y, carry) = if subtracts { (!y, 1) } else { (y, 0) };
    let wide = u64::from(x) + u64::from(y) + carry;
    let low = wide as u32;
    let flags = [low >> 31 == 1, low == 0, wide >> 32 == 1, ((x ^ low) & (y ^ low)) >> 31 == 1];
    match (a, b, subtracts) {
        (Number(_), Number(_), _) | (Stack(_), Stack(_), true) => (Number(low), flags.map(Some)),
        (Stack(_), Number(_), _) | (Number(_), Stack(_), false) => {
            (Stack(low.wrapping_sub(0x2000_0000) as i32), [None; 4])
        }
        _ => (Unknown, [None; 4]),
    }
}

fn on_numbers(name: &str, a: Value, b: Value) -> Value {
    let (Number(a), Number(b)) = (a, b) else { return Unknown };
    Number(match name {
        "and" => a & b,
        "orr" => a | b,
        "eor" => a ^ b,
        "mul" => a.wrapping_mul(b),
        "lsl" => a.unbounded_shl(b & 0xff),
        "lsr" => a.unbounded_shr(b & 0xff),
        _ => return Unknown,
    })
}
