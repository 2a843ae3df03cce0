using CsCheck;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Sites;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions;

public sealed class MissionReaderTests
{
    [Fact]
    public void The_reference_sortie_reads_as_written()
    {
        var mission = Examples.ReferenceSortie;

        Assert.Equal(("Reference sortie", "LuNaDrone"), (mission.Name, mission.Vehicle.Name));
        Assert.Equal(new Site(1.62, new Pit(200, 0, 100, 107)), mission.Site);
        Assert.Equal(new Limits(18.5, 12.8), mission.Limits);
        Assert.Equal(6, mission.Waypoints.Count);
        Assert.Equal(new Waypoint(new Vec3(200, 0, -100), 10), mission.Waypoints[2]);
    }

    [Fact]
    public void Keys_left_out_take_their_defaults()
    {
        var mission = Parse(Hop);

        Assert.Equal("hop", mission.Name);
        Assert.Equal(new Site(1.62, null, 90), mission.Site);
        Assert.Equal(new Limits(null, null, null, null, 45, 5), mission.Limits);
        Assert.Equal([new Waypoint(new Vec3(1, 2, 10), 2, false), new Waypoint(Vec3.Zero, 0, true)], mission.Waypoints);
    }

    [Fact]
    public void Inline_tables_and_dotted_keys_reach_the_same_fields()
    {
        var mission = Parse("""
            name = "Cratère 🚀"
            vehicle = "lunadrone"
            site.gravity_mps2 = 3
            site.heading_deg = -30
            site.pit = { east_m = 1, north_m = 2, diameter_m = 3, depth_m = 4 }
            waypoints = [{ east_m = 1, north_m = 2, up_m = 10, dwell_s = 2 }, { east_m = 0, north_m = 0, up_m = 0, land = true }]
            [limits]
            lateral_thrust_n = 1
            lateral_speed_mps = 2
            climb_speed_mps = 3
            descent_speed_mps = 4
            tilt_deg = 80
            clearance_m = 0
            """);

        Assert.Equal("Cratère 🚀", mission.Name);
        Assert.Equal(new Site(3, new Pit(1, 2, 3, 4), -30), mission.Site);
        Assert.Equal(new Limits(1, 2, 3, 4, 80, 0), mission.Limits);
        Assert.Equal(Parse(Hop).Waypoints, mission.Waypoints);
    }

    [Theory]
    [InlineData("1.62", "-1", "3: site.gravity_mps2: -1 is out of range; expected a number from 0.01 to 30")]
    [InlineData("land = true", "", "9: waypoints[2].land: the last waypoint must land")]
    [InlineData("land = true", "lnad = true", "13: waypoints[2].lnad: unknown key; did you mean land?")]
    [InlineData("up_m = 10", "", "4: waypoints[1].up_m: missing; expected a number from -100000 to 100000")]
    [InlineData("gravity_mps2", "gravity", "3: site.gravity: unknown key; did you mean gravity_mps2?")]
    [InlineData("[site]", "[stie]", "2: stie: unknown key; did you mean site?")]
    [InlineData("1.62", "1.62\ntilt_deg = 9", "4: site.tilt_deg: unknown key; it belongs under [limits]")]
    [InlineData("1.62", "1.62\nname = 'a'", "4: site.name: unknown key; it belongs at the top of the file")]
    [InlineData("1.62", "1.62\n[limits]\ntilt_deg = 0", "5: limits.tilt_deg: 0 is out of range; expected a number above 0")]
    [InlineData("1.62", "1.62\n[site.pit]", "4: site.pit.east_m: missing")]
    [InlineData("dwell_s = 2", "dwell_s = 3601", "8: waypoints[1].dwell_s: 3601 is out of range")]
    [InlineData("[site]", "guidance = 'hop'\n[site]", "2: guidance: 'hop' is not supported; expected \"waypoints\"")]
    [InlineData("[site]", "name = \"\\u001b[2J\"\n[site]", "2: name: \"\\u001b[2J\" holds a control character")]
    [InlineData("[site]", "\"\\u001b[2J\" = 1\n[site]", "2: \\u001B[2J: unknown key")]
    public void A_mistake_is_named_with_its_line(string old, string replacement, string expected) =>
        Assert.StartsWith("hop.toml:" + expected, ErrorOf(() => Parse(Hop.With(old, replacement))));

    [Fact]
    public void Waypoints_are_read_up_to_the_limit_and_no_further()
    {
        static string Landings(int count) =>
            Hop + string.Concat(Enumerable.Repeat("\n[[waypoints]]\neast_m = 0\nnorth_m = 0\nup_m = 0\nland = true", count - 2));

        Assert.Equal(1000, Parse(Landings(1000)).Waypoints.Count);
        Assert.Contains("waypoints: there are 1001; expected from 1 to 1000", ErrorOf(() => Parse(Landings(1001))));
    }

    [Fact]
    public void One_kind_of_file_given_for_the_other_is_recognised()
    {
        Assert.Contains("this is a vehicle file", ErrorOf(() => Parse(VehicleReader.BuiltInText)));
        Assert.Contains("this is a mission file", ErrorOf(() => VehicleReader.Parse("v.toml", Hop)));
    }

    [Fact]
    public void A_damaged_file_is_read_or_gives_one_printable_line()
    {
        string[] scraps =
        [
            "", "[", "]", "[[", "{", "}", "\"", "'", "\"\"\"", "=", ",", ".", "\n", "\\", "#", "-", "_", "e9", "0x", "nan",
            "\u001B", "\u202E", "é", "🚀", "1979-05-27T07:32", "\\u", "\\U", "\n[site]\n", "\n[[site]]\n", "\n[waypoints.a]\n",
        ];
        var edit = Gen.Select(Gen.Int[0, Hop.Length], Gen.Int[0, 4], Gen.Int[0, scraps.Length - 1].Select(i => scraps[i]));

        edit.Array[1, 4].Check(
            edits =>
            {
                var text = Hop;
                foreach (var (place, cut, scrap) in edits)
                {
                    var at = Math.Min(place, text.Length);
                    text = text.Remove(at, Math.Min(cut, text.Length - at)).Insert(at, scrap);
                }

                if (Record.Exception(() => Parse(text)) is { } error)
                {
                    Assert.True(error is InputException, error.ToString());
                    Assert.Matches(@"^hop\.toml:[^\p{Cc}\u202E]+\z", error.Message);
                }
            },
            count: 5000);
    }
}
