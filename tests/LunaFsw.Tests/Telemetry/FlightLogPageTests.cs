using LunaFsw.Telemetry.Dictionary;

namespace LunaFsw.Tests.Telemetry;

public class FlightLogPageTests
{
    [Fact]
    public void The_manual_lists_every_field_as_the_table_defines_it()
    {
        var page = File.ReadAllLines(Path.Join(Examples.RepositoryRoot, "docs", "flight-log.md"));
        var missing = Rows().Except(page).ToArray();

        Assert.True(missing.Length == 0, $"Put these rows in docs/flight-log.md:\n{string.Join('\n', missing)}");
        Assert.Equal(Rows(), page.Where(line => line.StartsWith("| **`/", StringComparison.Ordinal) || line is ['|', ' ', '`', ..]));
    }

    internal static IEnumerable<string> Rows() => Channels.All(["NAME"]).SelectMany(channel => channel.Fields.Skip(1)
        .GroupBy(field => (field.Description, field.Unit, Block: field.Type == FieldType.Bool && field.Number < 32 ? field.Number : 0))
        .Select(group => Row([.. group]))
        .Prepend($"| **`{channel.Topic}`** | | | **{channel.Description}** |"));

    private static string Row(Field[] fields)
    {
        var (first, names) = (fields[0], string.Join(", ", fields.Select(field => $"`{field.Name}`")));
        var choices = first.Choices is { } known ? ": " + string.Join(", ", known.All.Select(one => $"{one.Key} {one.Value}")) : "";
        return $"| {names} | {first.Type.ToString().ToLowerInvariant()} | {first.Unit} | {first.Description}{choices} |";
    }
}
