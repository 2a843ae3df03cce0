using System.Text;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;
using LunaFsw.Missions.Vehicles;
using static LunaFsw.Tests.Missions.Samples;

namespace LunaFsw.Tests.Missions;

public sealed class MissionFilesTests : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("luna-é ").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [Theory]
    [InlineData("\"véhicules/léger.toml\"")]
    [InlineData(@"'.\véhicules\léger.toml'")]
    public void A_vehicle_is_found_from_the_missions_folder_and_its_text_is_kept(string reference)
    {
        var vehicle = Write("véhicules/léger.toml", VehicleReader.BuiltInText.With("LuNaDrone\"", "Léger\""), Encoding.Unicode);
        var sources = MissionReader.LoadSources(Write("m.toml", Hop.With("\"lunadrone\"", reference)));
        File.Delete(vehicle);

        Assert.Equal("Léger", MissionReader.Parse(sources).Vehicle.Name);
    }

    [Fact]
    public void A_missing_vehicle_is_reported_where_it_is_named()
    {
        var path = Write("m.toml", Hop.With("lunadrone", "lunadron"));

        Assert.StartsWith($"{path}:1: vehicle: there is no file", ErrorOf(() => MissionReader.Load(path)));
    }

    [Fact]
    public void A_mistake_in_the_vehicle_names_the_vehicles_file()
    {
        var vehicle = Write("v.toml", "name = 7");
        var path = Write("m.toml", Hop.With("lunadrone", "v.toml"));

        Assert.StartsWith($"{vehicle}:1: name: 7 is not text", ErrorOf(() => MissionReader.Load(path)));
    }

    [Fact]
    public void What_is_not_a_mission_file_is_called_what_it_is()
    {
        Assert.Contains("this is a folder", ErrorOf(() => MissionReader.Load(folder)));
        Assert.Contains("no such file", ErrorOf(() => MissionReader.Load(Path.Combine(folder, "a", "b.toml"))));
        Assert.Contains("the file name is empty", ErrorOf(() => MissionReader.Load("")));
        Assert.Contains("cannot be a file's name", ErrorOf(() => MissionReader.Load("a\0b")));
        Assert.Contains("the file is empty", ErrorOf(() => MissionReader.Load(Write("m.toml", ""))));
    }

    [Fact]
    public void A_file_is_read_up_to_the_size_limit_and_no_further()
    {
        var full = (Hop + "\n#").PadRight(TextFile.MaxBytes, '.');

        Assert.Equal(2, MissionReader.Load(Write("m.toml", full)).Waypoints.Count);
        Assert.Contains("limit of 1 MiB", ErrorOf(() => MissionReader.Load(Write("m.toml", full + "."))));
    }

    private string Write(string name, string text, Encoding? encoding = null)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text, encoding ?? new UTF8Encoding(false));
        return path;
    }
}
