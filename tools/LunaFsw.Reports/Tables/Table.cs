namespace LunaFsw.Reports.Tables;

/// <summary>Rows of plain text, for a terminal or a page.</summary>
internal sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<string[]> Rows, string[]? Total = null)
{
    public IEnumerable<string[]> AllRows => Total is null ? Rows : Rows.Append(Total);
}

/// <summary>Numbers are set to the right.</summary>
internal sealed record Column(string Heading, bool IsNumber)
{
    /// <summary>To be copied, so a page keeps every space.</summary>
    public bool IsCode { get; init; }

    public static Column Words(string heading) => new(heading, IsNumber: false);

    public static Column Number(string heading) => new(heading, IsNumber: true);
}
