using LunaFsw.Missions.Toml;

namespace LunaFsw.Missions.Benches;

/// <summary>Who has each pin and bus address. It refuses a second taker, and a pin that would open its valve while a Pi boots.</summary>
/// <param name="isPi">Another chip's lines carry no bus, and nothing is known of their pulls.</param>
internal sealed class PinLedger(bool isPi, bool allowsUnsafe)
{
    private const int LastHeaderPin = 27;
    private const int LastPulledUpPin = 8;
    private const int TransmitPin = 14, ReceivePin = 15;

    private readonly Dictionary<int, string> _owners = [];
    private readonly Dictionary<(int Bus, int Address), string> _chips = [];
    private readonly Dictionary<(int Bus, int ChipSelect), string> _selects = [];

    public static bool MayBePi(string? chip) =>
        chip is null || chip.StartsWith("pinctrl-", StringComparison.Ordinal) || chip.Contains("gpiochip", StringComparison.Ordinal);

    public void TakeValve(TomlTable table, BenchValve valve) =>
        TakeOutput(table, valve, $"the valve {valve.Name}", "the valve", "open the valve", "hold the valve shut");

    public void TakeLed(TomlTable table, BenchValve led) =>
        TakeOutput(table, led, "the LED", "the LED", "light the LED", "hold the LED off");

    public void TakeLine(TomlTable table, int? line, string owner)
    {
        if (line is { } pin)
        {
            table.Require(!isPi || pin <= LastHeaderPin, "line", $"GPIO {pin} is not on the header; give the BCM number, from 0 to 27");
            Take(table, "line", owner, pin);
        }
    }

    /// <summary>The kernel holds both chip selects of bus 0, whichever is used.</summary>
    public void TakeSpi(TomlTable table, int bus, int chipSelect)
    {
        var other = _selects.GetValueOrDefault((bus, chipSelect));
        table.Require(
            other is null, "chip_select", $"{chipSelect} on SPI bus {bus} is already taken by {other}; give another chip_select or bus");
        _selects[(bus, chipSelect)] = table.Header;
        TakeBus(table, $"SPI bus {bus}", bus switch { 0 => [7, 8, 9, 10, 11], 1 => [18 - chipSelect, 19, 20, 21], _ => [] });
    }

    public void TakeI2c(TomlTable table, int bus, int address)
    {
        var other = _chips.GetValueOrDefault((bus, address));
        table.Require(
            other is null, "address", $"0x{address:X2} on I2C bus {bus} is already taken by {other}; give another address or bus");
        _chips[(bus, address)] = table.Header;
        TakeBus(table, $"I2C bus {bus}", bus switch { 0 => [0, 1], 1 => [2, 3], _ => [] });
    }

    public void TakeSerial(TomlTable table, string device) =>
        TakeBus(
            table,
            $"the serial port {device}",
            device is "/dev/serial0" or "/dev/ttyAMA0" or "/dev/ttyS0" ? [TransmitPin, ReceivePin] : []);

    private void TakeOutput(TomlTable table, BenchValve output, string owner, string noun, string harm, string cure)
    {
        TakeLine(table, output.Line, owner);
        var danger = output.Line switch
        {
            null => null,
            TransmitPin => "is driven by the serial console during boot",
            <= LastPulledUpPin when !output.ActiveLow => "is pulled high at power-on",
            > LastPulledUpPin when output.ActiveLow => $"is pulled low at power-on, and {noun} is active low",
            _ => null,
        };
        table.Require(danger is null || !isPi || allowsUnsafe, "line", $"GPIO {output.Line} {danger}, which would {harm}; use an "
            + $"active-high driver on 12, 13 or 16 to 27, or {cure} in hardware and set allow_unsafe_pins = true under [gpio]");
    }

    private void TakeBus(TomlTable table, string bus, int[] pins)
    {
        foreach (var pin in isPi ? pins : [])
        {
            Take(table, "bus", bus, pin);
        }
    }

    private void Take(TomlTable table, string key, string owner, int pin)
    {
        _owners.TryAdd(pin, owner);
        table.Require(_owners[pin] == owner, key, $"GPIO {pin} is already taken by {_owners[pin]}; give {owner} another line");
    }
}
