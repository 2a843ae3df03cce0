using System.Text.RegularExpressions;
using LunaFsw.Maths;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Tests.Cli;

public sealed class MapCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void A_hop_with_scanner_and_camera_leaves_a_map_and_pictures_that_even_its_cut_off_log_can_show()
    {
        var mission = ShortHop.WriteTo(_folder);
        _folder.Write("drone.toml", _folder.Read("drone.toml") + "\n[scanner]\nmodel = \"vlp-16\"\nmax_range_m = 30\n[camera]\n");
        File.WriteAllText(mission, "photo_interval_s = 3\n" + File.ReadAllText(mission));

        var summary = LunaRun.Of("sim", mission, "--out", _folder.Root, "--json").Json;

        var (map, photos) = (summary.GetProperty("map"), summary.GetProperty("photos").EnumerateArray().ToArray());
        Assert.InRange(map.GetProperty("points").GetInt32(), 1000, int.MaxValue);
        Assert.InRange(map.GetProperty("rms_m").GetDouble(), 0, 0.5);
        Assert.Contains($"element vertex {map.GetProperty("points")}", File.ReadLines(_folder.PathOf("map.ply")).Take(5));
        Assert.InRange(photos.Length, 2, 10);
        Assert.All(photos, photo => Assert.Equal(1, photo.GetProperty("lit_share").GetDouble()));
        Assert.Equal(
            photos.Select(photo => _folder.PathOf(photo.GetProperty("file").GetString()!)),
            PictureStore.Of(_folder.Root).List().Select(picture => picture.Path));

        var store = PictureStore.Of(_folder.Root);
        store.Put(store.Find(1)!.Note with { Number = 50 }, PictureFormat.Jpg, [1]);
        var second = store.Find(2)!;
        store.Put(second.Note with { PositionM = second.Note.PositionM + Vec3.UnitX }, second.Format, File.ReadAllBytes(second.Path));
        var log = File.ReadAllBytes(_folder.PathOf("flight.mcap"));
        File.WriteAllBytes(_folder.PathOf("cut.mcap"), log[..(log.Length * 4 / 5)]);
        var (whole, cut) = (ReportOf("flight"), ReportOf("cut"));

        Assert.Contains($"<b>{map.GetProperty("points").GetInt32():N0}</b>", whole);
        Assert.Equal(photos.Length - 1, Regex.Count(whole, "<img "));
        Assert.Contains("2 pictures in photos/ are left out", whole);
        Assert.DoesNotContain("made again", whole);
        Assert.Contains("made again", cut);
        Assert.Contains("<image ", cut);
    }

    public void Dispose() => _folder.Dispose();

    private string ReportOf(string stem)
    {
        Assert.Equal(0, LunaRun.Of("report", _folder.PathOf($"{stem}.mcap")).ExitCode);
        return _folder.Read($"{stem}.html");
    }
}
