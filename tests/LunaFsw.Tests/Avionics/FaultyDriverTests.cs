using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Avionics;

public sealed class FaultyDriverTests : IAltimeter, IImu
{
    public long Frames { get; private set; }

    public long BadFrames => 0;

    bool IImu.MayBlock => false;

    [Fact]
    public void An_altimeter_driver_that_throws_is_a_silent_altimeter_from_then_on()
    {
        var sensors = new SensorSuite([], this, tank: null, power: null, TimeProvider.System);

        var statuses = Enumerable.Range(0, 4).Select(ms => sensors.Read(ms * 1000, FlightCommand.None, HostTrouble.None).Range.Status);

        Assert.Equal([RangeStatus.Valid, RangeStatus.Missing, RangeStatus.Missing, RangeStatus.Missing], statuses.ToArray());
        Assert.Contains("a slip in the parser", Assert.Single(sensors.Problems));
    }

    [Fact]
    public void An_IMU_driver_that_throws_or_overstates_its_count_costs_a_sample_at_most() => Assert.Equal(
        [ImuStatus.Valid, ImuStatus.Missing, ImuStatus.Valid],
        Enumerable.Range(0, 3).Select(_ => ImuExtensions.Read(this).Status).ToArray());

    IEnumerable<TimeSpan> IImu.BringUpInSteps() => [];

    bool IImu.HasKeptItsSettings() => true;

    int IImu.Read(Span<ImuMeasurement> measurements)
    {
        measurements.Clear();
        return ++Frames == 2 ? throw new DeviceException("a slip in the driver") : measurements.Length + 1;
    }

    RangeSample IAltimeter.Read() =>
        ++Frames == 2 ? throw new InvalidOperationException("a slip in the parser") : new() { Status = RangeStatus.Valid, RangeM = 1 };
}
