namespace LunaFsw.Campaigns.Generation;

/// <summary>A world, and the size of the hops that people would fly there.</summary>
internal sealed record Planet(string Name, double GravityMps2, double HighestM, double LongestLegM)
{
    public static readonly Planet Moon = new("Moon", 1.62, HighestM: 50, LongestLegM: 200);

    public static readonly Planet Mars = new("Mars", 3.71, HighestM: 35, LongestLegM: 120);

    public static readonly Planet Earth = new("Earth", 9.81, HighestM: 25, LongestLegM: 60);

    public static readonly Planet Ceres = new("Ceres", 0.28, HighestM: 30, LongestLegM: 120);

    public static readonly IReadOnlyList<Planet> All = [Moon, Mars, Earth, Ceres];

    /// <summary>The worlds take turns, so that any run of seeds has as many of each.</summary>
    public static Planet Of(ulong seed) => All[(int)(seed % (ulong)All.Count)];
}
