//! Traits with the names of the standard methods that the checker understands.
//!
//! A user's trait can take the place of such a method, as `is_some(self)` does of `Option::is_some(&self)`. With
//! one of these in scope as well, that call is ambiguous and does not compile.

macro_rules! rival {
    ($name:ident, $receiver:ty) => {
        rival!($name, $receiver: len is_empty is_some is_none is_ok is_err is_nan signum as_slice as_str
            is_ascii is_ascii_alphabetic is_ascii_alphanumeric is_ascii_control is_ascii_digit is_ascii_graphic
            is_ascii_hexdigit is_ascii_lowercase is_ascii_punctuation is_ascii_uppercase is_ascii_whitespace);
    };
    ($name:ident, $receiver:ty: $($method:ident)*) => {
        pub trait $name: Sized {
            $(fn $method(self: $receiver) {})*
            fn windows(self: $receiver, _: usize) {}
            fn chunks_exact(self: $receiver, _: usize) {}
            fn chunks_exact_mut(self: $receiver, _: usize) {}
            fn rchunks_exact(self: $receiver, _: usize) {}
        }

        impl<T> $name for T {}
    };
}

rival!(ByValue, Self);
rival!(ByReference, &Self);
rival!(ByMutableReference, &mut Self);
