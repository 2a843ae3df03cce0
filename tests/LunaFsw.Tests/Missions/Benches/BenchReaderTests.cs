using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions.Benches;

public sealed class BenchReaderTests
{
    private static readonly string Pi = File.ReadAllText(Examples.PathOf("benches/pi.toml"));
    private static readonly Vehicle Explorer = MissionReader.Load(Examples.PathOf("lava-tube.toml")).Vehicle;

    [Fact]
    public void Every_example_gives_each_valve_of_its_vehicle() => Assert.All(Directory.GetFiles(Examples.PathOf("benches")), path =>
    {
        var bench = BenchReader.Load(path);
        var vehicle = MissionReader.Load(bench.MissionPath).Vehicle;
        Assert.Equal(vehicle.ValveNames, bench.ValvesOf(vehicle).Select(valve => valve.Name));
    });

    [Theory]
    [InlineData("line = 16", "line = 12", "valves.acs1.line: GPIO 12 is already taken by the valve main")]
    [InlineData("line = 24", "line = 13", "heartbeat.line: GPIO 13 is already taken by the valve isolation")]
    [InlineData("line = 16", "line = 10", "GPIO 10 is already taken by SPI bus 0")]
    [InlineData("line = 25", "line = 3", "GPIO 3 is already taken by I2C bus 1")]
    [InlineData("line = 16", "line = 15", "GPIO 15 is already taken by the serial port /dev/serial0")]
    [InlineData("line = 16", "line = 4", "GPIO 4 is pulled high at power-on")]
    [InlineData("line = 16", "line = 16, active_low = true", "GPIO 16 is pulled low at power-on")]
    [InlineData("line = 16", "line = 36", "GPIO 36 is not on the header")]
    [InlineData("line = 16", "rig = false", "give the valve a line, rig = true, or both")]
    [InlineData("0x40", "0x48", "0x48 on I2C bus 1 is already taken by [tank_gauge]")]
    [InlineData("0x48", "0x48\noutput = \"0-5V\"", "tank_gauge.output: full scale puts 5 V on the ADS1115, above its supply of 3.3 V")]
    [InlineData("0x48", "0x48\noutput = \"0.5-4.5V\"\ndivider = 0.8", "set divider to 0.73 or less")]
    [InlineData("0x48", "0x48\nsense_ohm = 250", "tank_gauge.sense_ohm: full scale puts 5 V")]
    [InlineData("0x48", "0x48\ndivider = 0.001", "tank_gauge.divider: full scale puts only 0.002 V")]
    [InlineData("0x48", "0x48\noutput = \"0-5V\"\nadc_supply_v = 5\nsense_ohm = 100", "a 0-5V output has no sense resistor")]
    [InlineData("0x48", "0x48\nzero_bar = 1", "tank_gauge.zero_bar: needs a full_scale_bar")]
    [InlineData("0x40", "0x40\nshunt_ohm = 8", "from 0.0001 to 0.5")]
    [InlineData("acs1", "acs_1", "did you mean acs1?")]
    [InlineData("acs8 =", "# acs8 =", "valves.acs8: missing")]
    [InlineData("[realtime]", "[rig]\naddress = \"10050\"\n[realtime]", "rig.address: expected an IP address")]
    [InlineData("[altimeter]\nsource = \"serial\"\ndevice = \"/dev/serial0\"", "", "add [altimeter] with its source")]
    public void A_mistake_is_refused_with_its_reason(string old, string replacement, string reason) => Assert.Contains(
        reason,
        ErrorOf(() => BenchReader.Parse("bench.toml", Pi.With(old, replacement)).ValvesOf(Examples.ReferenceSortie.Vehicle)),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("line = 26", "line = 12", "led.line: GPIO 12 is already taken by the valve main")]
    [InlineData("line = 26", "line = 4", "GPIO 4 is pulled high at power-on, which would light the LED")]
    [InlineData("line = 26", "line = 26\nactive_low = true", "GPIO 26 is pulled low at power-on, and the LED is active low")]
    [InlineData("\"udp\"", "\"serial\"", "scanner.source: does not fit the vehicle's scanner")]
    [InlineData("\"udp\"", "\"serial\"\ndevice = \"/dev/serial0\"", "scanner.device: is the altimeter's")]
    [InlineData("0.0.0.0:2368", "2368", "scanner.listen: expected an IP address")]
    [InlineData("[scanner]\nsource = \"udp\"\nlisten = \"0.0.0.0:2368\"", "", "add [scanner] with its source")]
    [InlineData("source = \"rpicam\"", "", "camera.source: missing")]
    [InlineData("gain = 4.0", "shutter_ms = 0", "camera.shutter_ms")]
    public void A_mistake_in_the_payload_is_refused_with_its_reason(string old, string replacement, string reason) => Assert.Contains(
        reason,
        ErrorOf(() => BenchReader.Parse("bench.toml", File.ReadAllText(Examples.PathOf("benches/pi-explorer.toml")).With(old, replacement))
            .ScannerSourceOf(Explorer)),
        StringComparison.Ordinal);

    [Fact]
    public void A_file_that_says_nothing_of_the_scanner_serves_a_vehicle_without_one_or_a_rig()
    {
        Assert.Equal(SensorSource.Absent, BenchReader.Parse("bench.toml", Pi).ScannerSourceOf(Examples.ReferenceSortie.Vehicle));
        Assert.Equal(SensorSource.Rig, BenchReader.Load(Examples.PathOf("benches/rig.toml")).ScannerSourceOf(Explorer));
    }

    [Theory]
    [InlineData("line = 4", "allow_unsafe_pins = true")]
    [InlineData("line = 4", "chip = \"another\"")]
    [InlineData("line = 4, active_low = true", "")]
    public void A_pulled_up_pin_is_taken_where_it_is_safe_or_allowed(string valve, string gpio) =>
        Assert.Equal(4, BenchReader.Parse("bench.toml", $"{Pi.With("line = 16", valve)}[gpio]\n{gpio}").Lines.Valves[1].Line);
}
