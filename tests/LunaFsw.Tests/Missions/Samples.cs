using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Missions;

/// <summary>Texts for the readers' tests to spoil.</summary>
internal static class Samples
{
    public const string Hop = """
        vehicle = "lunadrone"
        [site]
        gravity_mps2 = 1.62
        [[waypoints]]
        east_m = 1
        north_m = 2
        up_m = 10
        dwell_s = 2
        [[waypoints]]
        east_m = 0
        north_m = 0
        up_m = 0
        land = true
        """;

    public static Mission Parse(string text) =>
        MissionReader.Parse(new MissionSources("hop.toml", text, "lunadrone", VehicleReader.BuiltInText));

    /// <summary>Replaces the first match, which must exist.</summary>
    public static string With(this string text, string old, string replacement)
    {
        var at = text.IndexOf(old, StringComparison.Ordinal);
        Assert.True(at >= 0, $"The sample has no {old}.");
        return text.Remove(at, old.Length).Insert(at, replacement);
    }

    public static string ErrorOf(Func<object?> read) => Assert.Throws<InputException>(read).Message;
}
