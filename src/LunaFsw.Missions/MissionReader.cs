using LunaFsw.Maths;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Toml;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Missions;

/// <summary>Reads a mission file and its vehicle. Whether that vehicle can fly it is for the planner to say.</summary>
internal static class MissionReader
{
    public const int MaxWaypoints = 1000;

    /// <summary>Linux's PATH_MAX.</summary>
    private const int MaxPathLength = 4096;

    private static readonly Bounds CoordinateM = Bounds.PlusOrMinus(100_000);
    private static readonly Bounds PitSizeM = Bounds.Positive(100_000);
    private static readonly Bounds SpeedMps = new(0.01, 1000);

    /// <exception cref="InputException">A file is unreadable, malformed or out of range.</exception>
    public static Mission Load(string path) => Parse(LoadSources(path));

    public static MissionSources LoadSources(string path)
    {
        var text = TextFile.Read(path);
        var mission = TomlFile.Read(path, text, Read);
        if (mission.Vehicle.Equals(VehicleReader.BuiltInName, StringComparison.OrdinalIgnoreCase))
        {
            return new MissionSources(path, text, VehicleReader.BuiltInName, VehicleReader.BuiltInText);
        }

        var vehiclePath = Path.Combine(Path.GetDirectoryName(path) ?? "", mission.Vehicle.Replace('\\', '/'));
        if (!Path.Exists(vehiclePath))
        {
            throw new InputException(
                mission.VehicleNamedAt,
                $"there is no file {vehiclePath}; expected \"{VehicleReader.BuiltInName}\" or a path from the mission's folder");
        }

        return new MissionSources(path, text, vehiclePath, TextFile.Read(vehiclePath, mission.VehicleNamedAt));
    }

    /// <summary>Opens no file.</summary>
    public static Mission Parse(MissionSources sources)
    {
        var mission = TomlFile.Read(sources.MissionFileName, sources.MissionText, Read);
        return new Mission(
            mission.Name ?? Printable.Escape(Path.GetFileNameWithoutExtension(sources.MissionFileName)),
            VehicleReader.Parse(sources.VehicleFileName, sources.VehicleText),
            mission.Site,
            mission.Limits,
            mission.Waypoints)
        {
            IsFuelOptimal = mission.IsFuelOptimal,
        };
    }

    /// <summary>Opens no file. Null for a mission that names no terrain.</summary>
    public static TerrainFile? TerrainOf(MissionSources sources) =>
        TomlFile.Read(sources.MissionFileName, sources.MissionText, Read).Terrain;

    public static MissionFile Read(TomlTable root)
    {
        if (root.Has("thrusters") && !root.Has("waypoints"))
        {
            throw new InputException(
                new InputPlace(root.File.Name), "this is a vehicle file; give a mission file whose vehicle key names it");
        }

        TomlTable site;
        return new MissionFile(
            root.OptionalChoice("guidance", "waypoints", "fuel-optimal") == "fuel-optimal",
            root.OptionalText("name", VehicleReader.MaxNameLength),
            root.Text("vehicle", MaxPathLength),
            root.PlaceOf("vehicle"),
            ReadSite(site = root.Table("site")),
            ReadTerrain(site),
            ReadLimits(root.OptionalTable("limits")),
            ReadWaypoints(root.Tables("waypoints", 1, MaxWaypoints)));
    }

    private static Site ReadSite(TomlTable table)
    {
        var pit = table.OptionalTable("pit");
        var site = new Site(table.Number("gravity_mps2", new(0.01, 30)), table.Has("pit") ? ReadPit(pit) : null);
        return site with { HeadingDeg = table.OptionalNumber("heading_deg", Bounds.PlusOrMinus(360)) ?? site.HeadingDeg };
    }

    private static TerrainFile? ReadTerrain(TomlTable site)
    {
        var (name, pad) = (site.OptionalText("terrain", MaxPathLength), site.OptionalPixel("pad_pixel", new(0, 100_000_000)));
        site.Require(name is null || pad is not null, "pad_pixel", "missing; terrain needs the pad's place on it, as [column, row]");
        site.Require(pad is null || name is not null, "terrain", "missing; pad_pixel needs a GeoTIFF to be a pixel of");
        return name is not null && pad is var (column, row)
            ? new(Path.Combine(Path.GetDirectoryName(site.File.Name) ?? "", name.Replace('\\', '/')), column, row, site.PlaceOf("terrain"))
            : null;
    }

    private static Pit ReadPit(TomlTable table) => new(
        table.Number("east_m", CoordinateM),
        table.Number("north_m", CoordinateM),
        table.Number("diameter_m", PitSizeM),
        table.Number("depth_m", PitSizeM));

    private static Limits ReadLimits(TomlTable table)
    {
        var defaults = new Limits();
        return new Limits(
            table.OptionalNumber("lateral_thrust_n", new(0.001, 1_000_000)),
            table.OptionalNumber("lateral_speed_mps", SpeedMps),
            table.OptionalNumber("climb_speed_mps", SpeedMps),
            table.OptionalNumber("descent_speed_mps", SpeedMps),
            table.OptionalNumber("tilt_deg", Bounds.Positive(80)) ?? defaults.TiltDeg,
            table.OptionalNumber("clearance_m", new(0, 1000)) ?? defaults.ClearanceM,
            table.OptionalNumber("reserve_percent", new(0, 1000)) ?? defaults.ReservePercent);
    }

    private static Waypoint[] ReadWaypoints(IReadOnlyList<TomlTable> tables)
    {
        Waypoint[] waypoints = [.. tables.Select(ReadWaypoint)];
        if (waypoints is [.., var last])
        {
            tables[^1].Require(last.Land, "land", "the last waypoint must land; give it land = true");
        }

        return waypoints;
    }

    private static Waypoint ReadWaypoint(TomlTable table) => new(
        new Vec3(table.Number("east_m", CoordinateM), table.Number("north_m", CoordinateM), table.Number("up_m", CoordinateM)),
        table.OptionalNumber("dwell_s", new(0, 3600)) ?? 0,
        table.OptionalBool("land") ?? false);

    /// <summary>A mission file alone, its vehicle still only named.</summary>
    internal sealed record MissionFile(
        bool IsFuelOptimal, string? Name, string Vehicle, InputPlace VehicleNamedAt, Site Site, TerrainFile? Terrain, Limits Limits,
        IReadOnlyList<Waypoint> Waypoints);
}
