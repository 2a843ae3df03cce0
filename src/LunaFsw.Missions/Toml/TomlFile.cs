using LunaFsw.Missions.Text;

namespace LunaFsw.Missions.Toml;

/// <summary>
/// One reading of a file. A bad value stops it at once. A missing key or a broken rule waits until the reader has
/// asked for every key it knows, because an unknown key, if there is one, is the likelier cause and is reported instead.
/// </summary>
internal sealed class TomlFile
{
    private readonly List<TomlTable> tables = [];
    private InputException? firstDeferred;

    private TomlFile(string name, bool isLenient) => (Name, IsLenient) = (name, isLenient);

    public string Name { get; }

    /// <summary>Ranges, lengths, rules between keys and unknown keys are let pass. A wrong type or a missing key is not.</summary>
    public bool IsLenient { get; }

    /// <summary>Every key asked for so far, by its dotted path, with the values that it takes.</summary>
    public Dictionary<string, string> KnownKeys { get; } = [];

    /// <param name="read">Asks for every key that the file may hold. It gets a placeholder for a missing one.</param>
    public static T Read<T>(string fileName, string text, Func<TomlTable, T> read, bool isLenient = false)
    {
        var root = TomlTree.Parse(fileName, text);
        if (root.Entries.Count == 0)
        {
            throw new InputException(new InputPlace(fileName), "the file is empty; start from one in examples/");
        }

        var file = new TomlFile(fileName, isLenient);
        var result = read(file.Open(root, "", ""));
        return ((isLenient ? null : file.FirstUnknownKey()) ?? file.firstDeferred) is { } error ? throw error : result;
    }

    public TomlTable Open(TableNode node, string path, string label)
    {
        tables.Add(new TomlTable(this, node, path, label));
        return tables[^1];
    }

    public void Defer(InputPlace place, string problem) => firstDeferred ??= new InputException(place, problem);

    private InputException? FirstUnknownKey()
    {
        var (table, key) = tables.SelectMany(table => table.UnknownKeys.Select(key => (Table: table, Key: key)))
            .OrderBy(unknown => unknown.Table.PlaceOf(unknown.Key).Line)
            .FirstOrDefault();
        return table is null ? null : new InputException(table.PlaceOf(key), $"unknown key; {Suggestion(table, key)}");
    }

    private string Suggestion(TomlTable table, string key)
    {
        var homes = tables.Where(other => other.AskedKeys.Contains(key)).Select(other => other.Header).Distinct().ToList();
        if (homes is [var home])
        {
            return home == "" ? "it belongs at the top of the file, above the first header" : $"it belongs under {home}";
        }

        var absent = table.AskedKeys.Where(known => !table.Has(known));
        var nearest = Spelling.Nearest(key, absent) ?? Spelling.Nearest(key, table.AskedKeys);
        return nearest is null ? $"the keys here are {string.Join(", ", table.AskedKeys)}" : $"did you mean {nearest}?";
    }
}
