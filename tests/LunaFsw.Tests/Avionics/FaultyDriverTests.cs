using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Avionics;

public sealed class FaultyDriverTests : IAltimeter
{
    public long Frames { get; private set; }

    public long BadFrames => 0;

    [Fact]
    public void An_altimeter_driver_that_throws_is_a_silent_altimeter_from_then_on()
    {
        var sensors = new SensorSuite([], this, tank: null, power: null, TimeProvider.System);

        var statuses = Enumerable.Range(0, 4).Select(ms => sensors.Read(ms * 1000, FlightCommand.None, HostTrouble.None).Range.Status);

        Assert.Equal([RangeStatus.Valid, RangeStatus.Missing, RangeStatus.Missing, RangeStatus.Missing], statuses.ToArray());
        Assert.Contains("a slip in the parser", Assert.Single(sensors.Problems));
    }

    RangeSample IAltimeter.Read() =>
        ++Frames == 2 ? throw new InvalidOperationException("a slip in the parser") : new() { Status = RangeStatus.Valid, RangeM = 1 };
}
