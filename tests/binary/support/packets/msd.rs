//! A vehicle's MSD, field by field. Texts are bits, with spaces for the eye.

pub struct Fields {
    pub version: u8,
    /// Which of the optional parts are there.
    pub head: String,
    pub message: u8,
    /// Automatic, test and trusted.
    pub control: &'static str,
    pub kind: &'static str,
    pub vin: [u8; 17],
    pub fuels: String,
    pub time: u32,
    /// Milliarcseconds.
    pub place: [i64; 2],
    pub direction: u8,
    pub steps: Vec<[i64; 2]>,
    pub occupants: u8,
    pub tail: String,
}

impl Fields {
    /// A hybrid van with two people in it has crashed in Vaxholm on its way east.
    pub fn crash() -> Self {
        Self {
            version: 3,
            head: "000 1".into(),
            message: 1,
            control: "101",
            kind: "0 00011",
            vin: [31, 28, 1, 32, 32, 32, 32, 32, 32, 32, 32, 0, 1, 2, 3, 4, 5],
            fuels: "0 1100100 011".into(),
            time: 1_797_764_220,
            place: [213_849_000, 66_065_040],
            direction: 45,
            steps: vec![[0, -40], [5, -42]],
            occupants: 2,
            tail: String::new(),
        }
    }

    /// `present` is a bit for each of the two steps.
    pub fn of_version_2(self, present: &str) -> Self {
        let steps = self.steps.iter().zip(present.chars()).filter(|(_, bit)| *bit == '1');
        let (head, steps) = (format!("000 {present} 1"), steps.map(|(step, _)| *step).collect());
        Self { version: 2, head, kind: "0 0011", steps, ..self }
    }

    /// With the headers that go before it.
    pub fn as_sip_body(&self) -> (&'static str, Vec<u8>) {
        let part = b"--b\r\nContent-Type: application/emergencycalldata.ecall.MSD\r\n\r\n";
        (
            "Content-Type: multipart/mixed;boundary=b\r\n",
            [part, &self.octets()[..], b"\r\n--b--\r\n"].concat(),
        )
    }

    pub fn hex(&self) -> String {
        self.octets().iter().map(|octet| format!("{octet:02X}")).collect()
    }

    pub fn octets(&self) -> Vec<u8> {
        let Self { head, message, control, kind, fuels, time, direction, occupants, tail, .. } =
            self;
        let vin = self.vin.map(|letter| format!("{letter:06b}")).concat();
        let place = self.place.map(|it| format!("{:032b}", it + (1 << 31))).concat();
        let steps: String =
            self.steps.iter().flatten().map(|it| format!("{:010b}", it + 512)).collect();
        let bits = format!(
            "{head}{message:08b}{control}{kind}{vin}{fuels}{time:032b}{place}{direction:08b}{steps}{occupants:08b}{tail}"
        );
        let bits = bits.replace(' ', "") + "0000000";
        let octet = |at: usize| u8::from_str_radix(&bits[8 * at..8 * at + 8], 2).unwrap();
        let length = bits.len() / 8;
        [self.version, length as u8].into_iter().chain((0..length).map(octet)).collect()
    }
}
