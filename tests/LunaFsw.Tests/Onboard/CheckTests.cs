using System.Device.I2c;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Plant.Emulators;
using LunaFsw.Tests.Cli;
using LunaFsw.Tests.Missions;

namespace LunaFsw.Tests.Onboard;

/// <summary>What check says of parts that lie on a table on Earth.</summary>
public sealed class CheckTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly TableBoard _board = new();
    private string _vehicle = VehicleReader.BuiltInText;
    private string _gravity = "9.81";

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void It_says_what_it_assumed_and_takes_a_biased_gyro_and_an_altimeter_that_repeats_itself()
    {
        _board.RateDps = new(20, -20, 20);

        var words = Check("", exitCode: 0);

        Assert.Contains("reads 20.0, -20.0 and 20.0 deg/s", words);
        Assert.Contains("2.50 m, from a TF03 (assumed: the bench file gives no model)", words);
        Assert.Contains("to 44 bar across 100 ohm (assumed: the bench file gives no output, full_scale_bar, sense_ohm)", words);
        Assert.Contains("10.00 A, from a shunt of 4 milliohm (assumed: the bench file gives no shunt_ohm)", words);
    }

    [Fact]
    public void The_keys_describe_the_real_parts()
    {
        var words = Check("""
            altimeter.model = "TF-Luna"
            tank_gauge.output = "0-5V"
            tank_gauge.divider = 0.6
            tank_gauge.full_scale_bar = 50
            power_monitor.shunt_ohm = 0.008
            """, exitCode: 0);

        Assert.Matches(
            "(?s)no echo, from a TF-Luna, which reaches 8 m.* 20.0 bar.*broken wire would read as 0 bar.* 5.00 A.*10.2 A", words);
        Assert.DoesNotContain("assumed", words);
    }

    [Fact]
    public void A_real_IMU_under_the_Moons_gravity_is_told_so()
    {
        _gravity = "1.62";
        Assert.Matches("note gravity +The mission's gravity is 1.62 m/s.2, but a real IMU feels the Earth's", Check("", exitCode: 0));
    }

    [Fact]
    public void The_IMU_is_read_in_body_axes()
    {
        (_board.ForceMps2, _board.RateDps) = (new(0, 0, -9.81), new(1, 2, 3));
        Assert.Contains("body z is 180 deg from up", Check("", exitCode: 0));

        _vehicle = _vehicle.With("[imu]", "[imu]\naxes = [\"+y\", \"+x\", \"-z\"]");
        Assert.Contains("reads 2.0, 1.0 and -3.0 deg/s about x, y and z" + Environment.NewLine, Check("", exitCode: 0));
    }

    [Theory]
    [InlineData("", 40, 0.04, "FAIL IMU .*40.0 deg/s.*Hold the vehicle still")]
    [InlineData("tank_gauge.full_scale_bar = 10", 0, 0.04, "FAIL tank gauge .*range ends too low")]
    [InlineData("power_monitor.shunt_ohm = 0.1", 0, 0.5, "FAIL power monitor.*0.82 A, the end of its range")]
    public void A_part_that_cannot_serve_fails(string keys, double rateDps, double shuntV, string finding)
    {
        (_board.RateDps, _board.ShuntV) = (new(0, 0, rateDps), shuntV);
        Assert.Matches(finding, Check(keys, exitCode: 1));
    }

    private string Check(string keys, int exitCode)
    {
        _folder.Write("vehicle.toml", _vehicle.With("thrust_n = 50.0", _gravity == "9.81" ? "thrust_n = 300.0" : "thrust_n = 50.0"));
        _folder.Write("hop.toml", Samples.Hop.With("lunadrone", "vehicle.toml").With("1.62", _gravity));
        var bench = _folder.Write("bench.toml", $"""
            mission = "hop.toml"
            log_dir = "logs"
            realtime.priority = 0
            imu.source = "i2c"
            altimeter.source = "serial"
            tank_gauge.source = "i2c"
            power_monitor.source = "i2c"
            {string.Join('\n', VehicleReader.BuiltIn.ValveNames.Select(name => $"valves.{name}.rig = true"))}
            {keys}
            """);
        using var words = new StringWriter();
        Assert.True(OnboardProgram.Run(["check", "--bench", bench], words, words, _board) == exitCode, words.ToString());
        return words.ToString();
    }

    private sealed class TableBoard : Board
    {
        private readonly List<EmulatedMpu6050> _imus = [];

        public TableBoard() => Clock = new TableClock(this);

        public Vec3 ForceMps2 { get; set; } = new(0, 0, 9.81);

        public Vec3 RateDps { get; set; }

        public double ShuntV { get; set; } = 0.04;

        public override MonotonicClock Clock { get; }

        public override I2cDevice OpenI2c(int bus, int address) => address switch
        {
            0x48 => new EmulatedAds1115(() => 1.2),
            0x40 => new EmulatedIna236(() => 18, () => ShuntV, shuntOhm: 1),
            _ => NewImu(),
        };

        /// <summary>2.50 m at a strength of 0, over and over.</summary>
        public override Stream OpenSerial(string device, int baud) =>
            new MemoryStream(Convert.FromHexString("5959FA0000000000AC5959FA0000000000AC"));

        private EmulatedMpu6050 NewImu()
        {
            _imus.Add(new());
            return _imus[^1];
        }

        private sealed class TableClock(TableBoard board) : MonotonicClock
        {
            private long _nowNs;

            public override long GetTimestamp() => _nowNs;

            public override void SleepUntil(long timestampNs)
            {
                for (; _nowNs < timestampNs; _nowNs += 1_000_000)
                {
                    board._imus.ForEach(imu => imu.Advance(new(board.ForceMps2, board.RateDps * Units.RadPerDeg)));
                }
            }
        }
    }
}
