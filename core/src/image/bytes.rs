//! Records to bytes and back. Each is a whole number of words, so all stay aligned.

use musli_zerocopy::{Buf, Ref, ZeroCopy};

pub struct Writer<'a>(pub &'a mut dyn FnMut(&[u8]));

impl Writer<'_> {
    pub fn one<T: ZeroCopy + Clone>(&mut self, record: &T) {
        const { assert!(align_of::<T>() == 4) };
        self.0(record.clone().to_bytes_padded());
    }

    /// Its length, and then its records.
    pub fn list<T: ZeroCopy + Clone>(&mut self, records: &[T]) {
        self.one(&(records.len() as u32));
        records.iter().for_each(|record| self.one(record));
    }
}

/// The bytes that are left. A read fails if they are too few or misaligned, or hold no such record.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Option<&'a [u8]> {
        self.0.split_off(..count)
    }

    pub fn one<T: ZeroCopy>(&mut self) -> Option<&'a T> {
        T::from_bytes(self.bytes(size_of::<T>())?).ok()
    }

    pub fn list<T: ZeroCopy>(&mut self) -> Option<&'a [T]> {
        let length = *self.one::<u32>()? as usize;
        let bytes = self.bytes(length.checked_mul(size_of::<T>())?)?;
        Buf::new(bytes).load(Ref::<[T]>::try_with_metadata(0_u32, length).ok()?).ok()
    }
}
