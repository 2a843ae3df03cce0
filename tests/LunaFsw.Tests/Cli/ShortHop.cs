namespace LunaFsw.Tests.Cli;

/// <summary>A mission that takes seconds, for tests that fly many.</summary>
internal static class ShortHop
{
    /// <returns>The mission file.</returns>
    public static string WriteTo(ScratchFolder folder, string fileName = "it's a hop.toml", int upM = 4)
    {
        folder.Write("drone.toml", File.ReadAllText(Examples.PathOf("lunadrone.toml")).Replace("align_s = 60.0", "align_s = 10.0"));
        return folder.Write(fileName, $"""
            name = "<b>Hop</b>"
            vehicle = "drone.toml"
            guidance = "waypoints"

            [site]
            gravity_mps2 = 1.62

            [limits]
            lateral_thrust_n = 18.5
            lateral_speed_mps = 12.8

            [[waypoints]]
            east_m = 0.0
            north_m = 0.0
            up_m = {upM}

            [[waypoints]]
            east_m = 0.0
            north_m = 0.0
            up_m = 0.0
            land = true
            """);
    }
}
