using LunaFsw.Tests.Avionics.Recording;

namespace LunaFsw.Tests.Telemetry;

public class TempTests
{
    [Fact]
    public void Make()
    {
        File.WriteAllLines("/tmp/log-rows.md", FlightLogPageTests.Rows());
        File.WriteAllBytes("/tmp/log-format-1.mcap", EditedLog.Of(LoggedFlight.Hop.Bytes, m => m.Channel.Topic switch
        {
            "/inputs" or "/outputs" => m.LogTimeNs is >= 5_950_000_000 and < 6_150_000_000,
            "/events" or "/drops" => true,
            "/gauges" => m.LogTimeNs % 1_000_000_000 < 100_000_000,
            _ => m.LogTimeNs % 250_000_000 == 0,
        } ? m.Data.ToArray() : null));
    }
}
