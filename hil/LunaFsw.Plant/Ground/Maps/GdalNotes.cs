using System.Globalization;
using System.Net;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using BitMiracle.LibTiff.Classic;
using LunaFsw.Missions.Text;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>
/// What GDAL records of each band: in two tags of its own, or in an .aux.xml beside the file, which takes precedence.
/// A band's offset is not read, since heights count from the pad's. Bands count from 0 here, and from 1 for users.
/// </summary>
internal sealed class GdalNotes
{
    private const TiffTag MetadataTag = (TiffTag)42112, NoDataTag = (TiffTag)42113;

    /// <summary>Far more than the statistics and histograms that are also kept there.</summary>
    private const int MostXmlChars = 1 << 24;

    private const int MostBandsListed = 24;

    /// <summary>With no band asked for, the one whose name has such a word is taken.</summary>
    private static readonly string[] HeightWords = ["height", "heights", "elevation", "altitude", "dem", "dtm", "dsm", "topography"];

    private readonly Dictionary<(int Band, string Role), string> _notes = [];
    private readonly string? _noData;
    private readonly int _bands;

    /// <param name="auxXml">Null if there is none.</param>
    public GdalNotes(Tiff tiff, int bands, Stream? auxXml)
    {
        (_bands, _noData) = (bands, TextOf(tiff, NoDataTag));
        if (TextOf(tiff, MetadataTag) is { } metadata)
        {
            var root = Parse(new StringReader(metadata), "its GDAL_METADATA, which may hold a scale, is damaged; copy it again");
            foreach (var item in root.Elements("Item"))
            {
                // GDAL escapes these twice.
                Note(item.Attribute("sample")?.Value, 0, item.Attribute("role")?.Value, WebUtility.HtmlDecode(TextOf(item)));
            }
        }

        if (auxXml is not null)
        {
            var root = Parse(new StreamReader(auxXml), "the .aux.xml beside it, which may hold a scale, is damaged; copy or delete that");
            HasGridBeside = root.Element("GeoTransform") is not null;
            foreach (var part in root.Elements("PAMRasterBand").Elements())
            {
                Note(part.Parent!.Attribute("band")?.Value, 1, part.Name.LocalName, TextOf(part));
            }
        }
    }

    /// <summary>The .aux.xml places the pixels, whatever the file says.</summary>
    public bool HasGridBeside { get; }

    /// <param name="asked">A band's name or number; null to go by the names.</param>
    public int Choose(string? asked)
    {
        var all = Enumerable.Range(0, _bands);
        int[] found = asked is null
            ? [.. all.Where(band => _bands == 1 || IsOfHeights(NameOf(band) ?? ""))]
            : [.. all.Where(band => asked.Equals(NameOf(band), StringComparison.OrdinalIgnoreCase))];
        if (int.TryParse(asked, CultureInfo.InvariantCulture, out var number) && number >= 1 && number <= _bands)
        {
            return number - 1;
        }

        var listed = string.Join(", ", all.Take(MostBandsListed).Select(Label)) + (_bands > MostBandsListed ? ", ..." : "");
        var problem = asked is null ? $"it has {_bands} bands"
            : $"it has {(found.Length == 0 ? "no" : "more than one")} band \"{Printable.Excerpt(asked)}\"";
        return found is [var only]
            ? only
            : throw new UnusableMapException($"{problem}; set site.terrain_band to the number or name of the heights' band: {listed}");

        string Label(int band) => $"{band + 1} " + (NameOf(band) is { } name ? $"\"{Printable.Excerpt(name)}\"" : "(no name)");
    }

    /// <returns>Null if none is given.</returns>
    public double? ScaleOf(int band)
    {
        var text = _notes.GetValueOrDefault((band, "scale"));
        return text is null ? null
            : NumberIn(text) is not 0 and var scale && double.IsFinite(scale) ? scale
            : throw new UnusableMapException(
                $"its scale is \"{Printable.Excerpt(text)}\"; if its samples are the heights themselves",
                GdalCommand.Translate("-a_scale 1"));
    }

    /// <returns>Null if no unit is given.</returns>
    public double? UnitM(int band)
    {
        var name = _notes.GetValueOrDefault((band, "unittype"));
        return name is null ? null : LengthUnits.MetresIn(name) ?? throw new UnusableMapException(
            $"the unit of band {band + 1} is \"{Printable.Excerpt(name)}\", not m, km, cm, mm or ft; if it holds heights in metres",
            new("gdal_edit.py -units m", IsInPlace: true));
    }

    /// <returns>As it is stored, before any scale. Null if none is given.</returns>
    public double? NoDataOf(int band) => (_notes.GetValueOrDefault((band, "nodatavalue")) ?? _noData) is { } text ? NumberIn(text) : null;

    /// <summary>"Height error" and "DEM_confidence" are not.</summary>
    private static bool IsOfHeights(string name) =>
        name.ToLowerInvariant().Split(['(', '['])[0].Split([' ', '_', '-', ','], StringSplitOptions.RemoveEmptyEntries)
            .LastOrDefault(word => LengthUnits.MetresIn(word) is null) is { } last && HeightWords.Contains(last);

    /// <summary>GDAL, too, takes a decimal comma in its no-data value.</summary>
    private static double NumberIn(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    private static string? TextOf(Tiff tiff, TiffTag tag) =>
        tiff.GetField(tag)?[^1].ToByteArray() is { } bytes && Encoding.UTF8.GetString(bytes).Trim('\0').Trim() is not "" and var text
            ? text
            : null;

    private static string TextOf(XElement element) => string.Concat(element.Nodes().OfType<XText>().Select(text => text.Value));

    private static XElement Parse(TextReader text, string whyNot)
    {
        try
        {
            using var reader = XmlReader.Create(text, new() { MaxCharactersInDocument = MostXmlChars, CheckCharacters = false });
            return XElement.Load(reader);
        }
        catch (XmlException)
        {
            throw new UnusableMapException(whyNot);
        }
    }

    private string? NameOf(int band) => _notes.GetValueOrDefault((band, "description"));

    private void Note(string? band, int firstBand, string? role, string text)
    {
        if (int.TryParse(band, CultureInfo.InvariantCulture, out var number) && role is not null && !string.IsNullOrWhiteSpace(text))
        {
            _notes[(number - firstBand, role.ToLowerInvariant())] = text.Trim();
        }
    }
}
