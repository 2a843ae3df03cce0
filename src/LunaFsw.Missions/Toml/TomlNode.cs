namespace LunaFsw.Missions.Toml;

/// <summary>A value and its line. Headers, dotted keys and inline tables all give the same nodes.</summary>
internal abstract record TomlNode(int Line)
{
    /// <summary>The value as a message shows it.</summary>
    public abstract string Shown { get; }
}

/// <param name="Value">A double, a bool or a string; null for a date or a time, which no key takes.</param>
/// <param name="Source">As it was typed.</param>
internal sealed record ScalarNode(int Line, object? Value, string Source) : TomlNode(Line)
{
    public override string Shown => Text.Printable.Excerpt(Source);
}

internal sealed record ListNode(int Line, List<TomlNode> Items) : TomlNode(Line)
{
    /// <summary>Made by <c>[[name]]</c> headers, so another such header may add to it.</summary>
    public bool FromHeaders { get; init; }

    public override string Shown => FromHeaders ? "a list of tables (double brackets)" : $"a list of {Items.Count}";
}

internal sealed record TableNode(int Line) : TomlNode(Line)
{
    public OrderedDictionary<string, TomlNode> Entries { get; } = [];

    /// <summary>The line of its own <c>[name]</c> header; null if only its children's headers or keys name it.</summary>
    public int? HeaderLine { get; set; }

    public override string Shown => "a table";
}
