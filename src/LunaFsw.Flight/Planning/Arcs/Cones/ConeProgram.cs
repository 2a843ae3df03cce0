namespace LunaFsw.Flight.Planning.Arcs.Cones;

/// <summary>
/// Minimise c·x so that h + A·x lies in a product of second-order cones. A cone's first row is at least the length of its others,
/// so a cone of one row is an inequality. It is written row by row into memory taken at the start.
/// </summary>
internal sealed class ConeProgram(int mostVariables, int mostRows, int mostTerms)
{
    private readonly double[] _costs = new double[mostVariables];
    private readonly double[] _constants = new double[mostRows];
    private readonly int[] _coneStarts = new int[mostRows + 1];
    private readonly int[] _rowStarts = new int[mostRows + 1];
    private readonly Term[] _terms = new Term[mostTerms];
    private int _termCount;

    public int MostVariables => mostVariables;

    public int MostRows => mostRows;

    public int Variables { get; private set; }

    public int Rows { get; private set; }

    public int Cones { get; private set; }

    public Span<double> Costs => _costs.AsSpan(0, Variables);

    public ReadOnlySpan<double> Constants => _constants.AsSpan(0, Rows);

    public Range RowsOf(int cone) => _coneStarts[cone].._coneStarts[cone + 1];

    public ReadOnlySpan<Term> TermsOf(int cone) => _terms.AsSpan(_rowStarts[_coneStarts[cone]].._rowStarts[_coneStarts[cone + 1]]);

    public void Clear(int variables)
    {
        (Variables, Rows, Cones, _termCount) = (variables, 0, 0, 0);
        Costs.Clear();
    }

    /// <summary>Begins a cone, and its first row.</summary>
    public void BeginCone(double constant)
    {
        Cones++;
        BeginRow(constant);
    }

    public void BeginRow(double constant = 0)
    {
        _constants[Rows++] = constant;
        (_coneStarts[Cones], _rowStarts[Rows]) = (Rows, _termCount);
    }

    public void Add(double constant) => _constants[Rows - 1] += constant;

    public void Add(int variable, double weight)
    {
        _terms[_termCount++] = new(Rows - 1, variable, weight);
        _rowStarts[Rows] = _termCount;
    }

    /// <summary>rows += share · A·x.</summary>
    public void AddProduct(ReadOnlySpan<double> x, double share, Span<double> rows)
    {
        foreach (ref readonly var term in _terms.AsSpan(0, _termCount))
        {
            rows[term.Row] += share * term.Weight * x[term.Variable];
        }
    }

    /// <summary>x += share · Aᵀ·rows.</summary>
    public void AddTransposedProduct(ReadOnlySpan<double> rows, double share, Span<double> x)
    {
        foreach (ref readonly var term in _terms.AsSpan(0, _termCount))
        {
            x[term.Variable] += share * term.Weight * rows[term.Row];
        }
    }

    internal readonly record struct Term(int Row, int Variable, double Weight);
}
