//! The player as a serial port, which takes frames, and restarts the board for flashing.
//!
//! It runs in an interrupt, so it answers however slow a frame is. With no host it never runs.

use crate::show::{Receiver, USB_IDS, USB_SERIAL};
use embassy_executor::InterruptExecutor;
use embassy_futures::select::{Either3, select, select3};
use embassy_rp::peripherals::USB;
use embassy_rp::usb::InterruptHandler;
use embassy_rp::{Peri, bind_interrupts, interrupt, rom_data};
use embassy_time::{Duration, Timer, block_for};
use embassy_usb::class::cdc_acm::{self, CdcAcmClass, ControlChanged, State};
use embassy_usb::{Builder, Config};
use static_cell::{ConstStaticCell, StaticCell};

type Driver = embassy_rp::usb::Driver<'static, USB>;

const PACKET_BYTES: usize = 64;

/// An RP2040 can hang on some hubs when it sends a packet of over 50 bytes (erratum E15).
const MOST_SENT: usize = 32;

/// A frame that pauses for this long has broken off. The greeting is then repeated as often.
const PAUSE: Duration = Duration::from_millis(250);

/// The rest after a packet that ends in no frame. Without it, a flood of those would take most of core 0.
const REST: Duration = Duration::from_micros(500);

/// By Arduino's convention, setting this speed asks for the boot loader.
const RESTART_BAUD: u32 = 1200;

/// Enough for the host to get its answer, and for the longest frame to reach the LEDs whole.
const LAST_WORDS: Duration = Duration::from_millis(200);

bind_interrupts!(struct Interrupts { USBCTRL_IRQ => InterruptHandler<USB>; });

static EXECUTOR: InterruptExecutor = InterruptExecutor::new();

// SAFETY: this is the interrupt that the executor is started on, and nothing else raises it.
#[allow(unsafe_code)]
#[interrupt]
unsafe fn SWI_IRQ_0() {
    unsafe { EXECUTOR.on_interrupt() }
}

pub fn start(usb: Peri<'static, USB>, receiver: Receiver, greeting: &'static [u8]) {
    let task = serve(usb, receiver, greeting).expect("it is started once");
    EXECUTOR.start(interrupt::SWI_IRQ_0).spawn(task);
}

#[embassy_executor::task]
async fn serve(usb: Peri<'static, USB>, receiver: Receiver, greeting: &'static [u8]) {
    static STATE: StaticCell<State> = StaticCell::new();
    static BUFFERS: ConstStaticCell<([u8; 96], [u8; 16], [u8; 64])> =
        ConstStaticCell::new(([0; _], [0; _], [0; _]));

    let mut config = Config::new(USB_IDS[0], USB_IDS[1]);
    (config.manufacturer, config.product) = (Some("raystrip"), Some("raystrip player"));
    config.serial_number = Some(USB_SERIAL);
    let (driver, (descriptors, capabilities, control)) =
        (Driver::new(usb, Interrupts), BUFFERS.take());
    let mut builder = Builder::new(driver, config, descriptors, capabilities, &mut [], control);
    let port = CdcAcmClass::new(&mut builder, STATE.init(State::new()), PACKET_BYTES as u16);
    let (mut device, (output, input, settings)) = (builder.build(), port.split_with_control());
    let mut port = Port { input, output, settings, receiver, greeting };
    loop {
        // A cable that is pulled looks like a host that has gone to sleep.
        select(device.run_until_suspend(), port.listen()).await;
        port.receiver.start_over();
        device.wait_resume().await;
    }
}

struct Port {
    input: cdc_acm::Receiver<'static, Driver>,
    output: cdc_acm::Sender<'static, Driver>,
    settings: ControlChanged<'static>,
    receiver: Receiver,
    greeting: &'static [u8],
}

impl Port {
    async fn listen(&mut self) -> ! {
        let mut packet = [0; PACKET_BYTES];
        loop {
            self.input.wait_connection().await;
            let length = self.next_packet(&mut packet).await;
            self.restart_if_asked();
            for &byte in &packet[..length] {
                while !self.receiver.take(byte) {
                    Timer::after_millis(1).await;
                    self.restart_if_asked();
                }
            }
            if !self.receiver.is_in_frame() {
                Timer::after(REST).await;
            }
        }
    }

    /// Returns its length, or zero after a pause or a change of the port's settings.
    async fn next_packet(&mut self, packet: &mut [u8]) -> usize {
        // A host that does not read holds up the greeting, and nothing else.
        let pause = async {
            Timer::after(PAUSE).await;
            self.receiver.start_over();
            if self.output.dtr() {
                for part in self.greeting.chunks(MOST_SENT) {
                    self.output.write_packet(part).await.ok();
                }
            }
        };
        match select3(self.input.read_packet(packet), self.settings.control_changed(), pause).await
        {
            Either3::First(length) => length.unwrap_or(0),
            _ => 0,
        }
    }

    fn restart_if_asked(&self) {
        if self.output.line_coding().data_rate() == RESTART_BAUD {
            // No other frame may start, and no feed may put off the watchdog, by which the ROM restarts.
            cortex_m::interrupt::disable();
            block_for(LAST_WORDS);
            rom_data::reset_to_usb_boot(0, 0);
        }
    }
}
