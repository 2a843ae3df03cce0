using LunaFsw.GroundConsole.Feed;
using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Tests.GroundConsole;

public sealed class FlightFeedTests
{
    private readonly FlightFeed _feed = new("Test", isPlayback: false, TimeProvider.System);

    [Fact]
    public void APulseBetweenSamplesLightsItsLampOnce()
    {
        Add(0);
        Add(50, valves: 4);
        Add(100);
        Add(200);
        Assert.Equal([0u, 4u, 0u], _feed.Since(null, 0, 0).Samples.Select(sample => sample.Valves));
    }

    [Fact]
    public void APageGetsWhatIsNewAndNothingOvertaken()
    {
        Add(0);
        var seen = _feed.Since(null, 0, 0);
        Add(200);
        Add(100);
        var sample = Assert.Single(_feed.Since(seen.Run, seen.NextSample, 0).Samples);
        Assert.Equal((0.2, null), (sample.TimeS, sample.BusV));
    }

    [Fact]
    public void ARestartOfTheVehicleStartsThePageAnew()
    {
        Add(60_000);
        var seen = _feed.Since(null, 0, 0);
        Add(100);
        var update = _feed.Since(seen.Run, seen.NextSample, 0);
        Assert.NotEqual(seen.Run, update.Run);
        Assert.Equal(0.1, Assert.Single(update.Samples).TimeS);
    }

    private void Add(long timeMs, uint valves = 0) => _feed.Add(new() { TimeUs = timeMs * 1000 }, GaugeValues.Unread, valves);
}
