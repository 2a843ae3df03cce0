using System.Text.RegularExpressions;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Plant.Pictures;
using LunaFsw.Reports;
using LunaFsw.Reports.Charts;
using LunaFsw.Reports.Maps;
using LunaFsw.Reports.Pages;
using LunaFsw.Reports.Photos;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Maps;
using LunaFsw.Telemetry.Pictures;
using LunaFsw.Tests.Cli;
using SkiaSharp;

namespace LunaFsw.Tests.Reports;

/// <summary>The map and the pictures of made-up flights, in their folder and on their page.</summary>
public sealed class FindingsTests : IDisposable
{
    private static readonly Mission Explorer = Examples.Load("lava-tube.toml");
    private static readonly GreyPicture Grey = new(4, 2, [0, 10, 20, 30, 200, 210, 220, 255]);

    private readonly ScratchFolder _folder = new();

    [Fact]
    public void A_png_holds_the_picture_exactly()
    {
        using var decoded = SKBitmap.Decode(Album.Png(Grey));

        Assert.Equal(Grey.Pixels, decoded.Pixels.Select(pixel => pixel.Red));
        Assert.Equal(Grey.Width, decoded.Width);
    }

    [Fact]
    public void A_rerun_moves_earlier_pictures_to_go_with_their_log_and_keeps_the_users_files()
    {
        Write(Flight(pictures: 3));
        _folder.Write("photos/mine.png", "mine");
        _folder.Write("photos/0009.png", "mine too");

        Write(Flight(pictures: 1));

        Assert.Equal(["0001.json", "0001.png", "mine.png"], Directory.GetFiles(_folder.PathOf("photos")).Select(Path.GetFileName).Order());
        Assert.Equal(3, Album.Beside(_folder.PathOf("flight-1.mcap")).List().Count);
        Assert.Single(Album.Beside(_folder.PathOf("flight.mcap")).List());
        Assert.Equal("mine too", _folder.Read("photos-1/0009.png"));
    }

    [Fact]
    public void A_flight_with_no_payload_leaves_no_stale_map_or_pictures_and_spares_a_map_of_the_users()
    {
        var plain = MadeUpFlight.Of(Examples.ReferenceSortie, rows: 0);
        Write(Flight(pictures: 1));
        Assert.True(File.Exists(_folder.PathOf(Ply.FileName)));

        Write(plain);
        Assert.False(File.Exists(_folder.PathOf(Ply.FileName)) || Directory.Exists(_folder.PathOf("photos")));

        _folder.Write(Ply.FileName, "ply\nformat ascii 1.0\n");
        Write(plain);
        Assert.Equal("ply\nformat ascii 1.0\n", _folder.Read(Ply.FileName));
    }

    [Fact]
    public void Pictures_that_were_cleared_for_a_flight_that_never_began_go_back()
    {
        Write(Flight(pictures: 2));
        using var output = FlightFiles.Open(_folder.Root, "mission.toml");
        var album = Album.In(output, Explorer);

        album.Clear();
        Assert.Empty(PictureStore.Of(_folder.Root).List());
        album.PutBack();

        Assert.Equal(2, PictureStore.Of(_folder.Root).List().Count);
        Assert.False(Directory.Exists(_folder.PathOf("photos-1")));
    }

    [Fact]
    public void A_file_in_the_place_of_the_pictures_is_found_before_the_flight()
    {
        _folder.Write("photos", "mine");
        using var output = FlightFiles.Open(_folder.Root, "mission.toml");

        Assert.Contains("It is a file", Assert.Throws<OutputException>(() => Album.In(output, Explorer)).Message);
    }

    [Fact]
    public void A_large_jpeg_is_shrunk_and_a_damaged_one_is_not_shown()
    {
        using var bitmap = new SKBitmap(2000, 1500);
        bitmap.Erase(SKColors.Gray);
        var jpeg = bitmap.Encode(SKEncodedImageFormat.Jpeg, 90).ToArray();

        Assert.Equal(new(400, 300), SKBitmap.DecodeBounds(Thumbnail.Of(() => jpeg)).Size);
        Assert.All([jpeg[..(jpeg.Length / 2)], [1, 2, 3], []], (byte[] bytes) => Assert.Null(Thumbnail.Of(() => bytes)));
    }

    [Fact]
    public void The_page_holds_the_map_what_was_not_seen_and_a_bounded_number_of_pictures()
    {
        var page = new Page("", "");

        Findings.Of(Flight(pictures: 100)).AddTo(page, Explorer, Axis.Time(new(0, 1)), MadeUpFlight.Of(Explorer).Estimates);

        var html = page.ToHtml();
        Assert.Equal((3, Gallery.MostShown), (Regex.Count(html, "<image "), Regex.Count(html, "<img ")));
        Assert.Contains("<b>100: 100.0 s</b><br>at 1.0, 2.0, -3.0 m<br>facing 090&#176;, 15&#176; down", html);
        Assert.Contains("""<td>Depth</td><td class="number">not seen</td><td class="number">105.0 m</td>""", html);
    }

    [Fact]
    public void A_point_is_painted_where_the_axes_put_it()
    {
        var frame = new ChartFrame(new("", new(0, 100)), new("", new(-50, 0)), widthPx: 284, heightPx: 148);
        var image = new CloudImage(frame, spacingM: 0.1);

        image.Paint(25.25, -10.25, SKColors.Red);
        image.Paint(-1, 5, SKColors.Red);

        using var painted = SKBitmap.Decode(image.ToChart().Frame.BackdropPng);
        Assert.Equal(SKColors.Red, painted.GetPixel(50, 20));
        Assert.Single(painted.Pixels, pixel => pixel.Alpha > 0);
    }

    public void Dispose() => _folder.Dispose();

    private static FlightRecord Flight(int pictures) => MadeUpFlight.Of(Explorer, rows: 0) with
    {
        Map = new([Vec3.UnitX, -Vec3.UnitZ], 0.5, new(null, null, null, null)),
        Photos = [.. Enumerable.Range(1, pictures).Select(n => new Photo(new(n, 0, n, n, new(1, 2, -3), Quat.Identity), 1, new(Grey)))],
    };

    private void Write(FlightRecord flight)
    {
        using var output = FlightFiles.Open(_folder.Root, "mission.toml");
        output.Create("flight.mcap").Dispose();
        FlightFiles.Write(output, flight, Album.In(output, flight.Mission));
    }
}
