using System.Globalization;
using System.Text.Json;

namespace LunaFsw.Telemetry.Dictionary;

/// <summary>The values of an enum, with names such as <c>final-descent</c>.</summary>
internal sealed class Choices(string typeName, IReadOnlyDictionary<long, string> names)
{
    public string TypeName => typeName;

    public IEnumerable<KeyValuePair<long, string>> All => names.OrderBy(choice => choice.Key);

    public static Choices Of<TEnum>()
        where TEnum : struct, Enum => new(typeof(TEnum).Name, Enum.GetValues<TEnum>().ToDictionary(
            value => Convert.ToInt64(value, CultureInfo.InvariantCulture),
            value => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString())));

    public string? NameOf(long value) => names.TryGetValue(value, out var name) ? name : null;
}
