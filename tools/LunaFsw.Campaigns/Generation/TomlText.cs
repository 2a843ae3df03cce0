using System.Globalization;
using System.Text;
using LunaFsw.Maths;

namespace LunaFsw.Campaigns.Generation;

/// <summary>Writes a TOML file line by line, with numbers rounded as a person would type them.</summary>
internal sealed class TomlText
{
    private readonly StringBuilder _text = new();

    public TomlText Table(string name) => Line($"\n[{name}]");

    /// <summary>Begins the next entry of a list of tables.</summary>
    public TomlText Entry(string name) => Line($"\n[[{name}]]");

    public TomlText Set(string key, double value) => Line($"{key} = {Number(value)}");

    public TomlText Set(string key, string value) => Line($"{key} = \"{value}\"");

    public TomlText Set(string key, Vec3 value) => Line($"{key} = [{Number(value.X)}, {Number(value.Y)}, {Number(value.Z)}]");

    public TomlText Line(string line)
    {
        _text.Append(line).Append('\n');
        return this;
    }

    public override string ToString() => _text.ToString();

    /// <summary>Five figures, and no exponent. Adding zero turns −0 into 0.</summary>
    private static string Number(double value) =>
        (double.Parse(value.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0)
        .ToString("0.#########", CultureInfo.InvariantCulture);
}
