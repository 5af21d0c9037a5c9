using HydrantDispatch.Worker.Platform.Cli;
using HydrantDispatch.Worker.Platform.Files;

namespace HydrantDispatch.Worker.Catalog.Measurements.Import;

/// <summary>The flow tests of a file, under the names that it gives their sites. Needs no database.</summary>
/// <param name="NamesNodes">Its heading says that they are a model's junctions.</param>
internal sealed record FlowTestFile(IReadOnlyList<FlowTestRow> Tests, bool NamesNodes, Remarks Remarks)
{
    /// <exception cref="UserException">The file cannot be read, is ambiguous, or holds no usable test.</exception>
    public static FlowTestFile Read(
        string path,
        ReadingOptions options,
        IReadOnlyDictionary<TestField, string>? named = null
    )
    {
        FieldColumns<TestField> ColumnsOf(string[] header) =>
            new(header, Fields.OfTests, named ?? new Dictionary<TestField, string>());

        int Score(string[] header)
        {
            var columns = ColumnsOf(header);
            return columns.Has(TestField.Static) || columns.Has(TestField.Residual) ? columns.Count : 0;
        }

        Sheet[] sheets = [.. DataFile.Read(path, options.Encoding, Score).Select(table => new Sheet(table))];
        var remarks = new Remarks(path);
        var tests = new List<FlowTestRow>();
        var namesNodes = false;
        var anyUsable = sheets.Any(sheet => WhyUnusable(sheet, ColumnsOf(sheet.Header.Cells)) is null);
        foreach (var sheet in sheets)
        {
            remarks.Sheet = sheets.Length > 1 ? sheet.Name : null;
            var columns = ColumnsOf(sheet.Header.Cells);
            if (WhyUnusable(sheet, columns) is { } cause)
            {
                remarks.Problem(0, anyUsable ? $"passed over: {cause}" : throw new UserException($"{path}: {cause}"));
                continue;
            }

            foreach (var doubt in sheet.Doubts)
            {
                remarks.Problem(0, doubt);
            }

            namesNodes |= !columns.Has(TestField.Hydrant);
            tests.AddRange(new FlowTestSheet(sheet, columns, options, remarks).Read());
        }

        remarks.Sheet = null;
        return tests.Count == 0
            ? throw new UserException($"{path}: no row holds a usable test{remarks.Example}")
            : new FlowTestFile(WithoutRepeats(tests, remarks), namesNodes, remarks);
    }

    private static List<FlowTestRow> WithoutRepeats(List<FlowTestRow> tests, Remarks remarks)
    {
        var lines = new Dictionary<FlowTestRow, int>();
        var distinct = new List<FlowTestRow>();
        foreach (var test in tests)
        {
            var readings = test with { Line = 0 };
            if (lines.TryAdd(readings, test.Line))
            {
                distinct.Add(test);
            }
            else
            {
                remarks.Problem(test.Line, $"the test of line {lines[readings]} is repeated, and counts once");
            }
        }

        return distinct;
    }

    private static string? WhyUnusable(Sheet sheet, FieldColumns<TestField> columns)
    {
        if (sheet.Header.Cells.Length == 0)
        {
            return "the file holds no rows";
        }

        if (columns.Missing.Count > 0)
        {
            return $"there is no column {Words.Quote(columns.Missing[0])} among {sheet.Headings}";
        }

        var hasPitot = columns.Has(TestField.Pitot) && columns.Has(TestField.Outlet);
        (string Field, bool Found)[] needed =
        [
            ("hydrant", columns.Has(TestField.Hydrant) || columns.Has(TestField.Node)),
            ("static", columns.Has(TestField.Static)),
            ("residual", columns.Has(TestField.Residual)),
            ("flow", columns.Has(TestField.Flow) || hasPitot),
        ];
        string[] lacking = [.. needed.Where(need => !need.Found).Select(need => need.Field)];
        return lacking.Length == 0
            ? null
            : $"no column was recognised for {string.Join(", ", lacking)} among {sheet.Headings}. "
                + $"The file needs a header row; name a column with --column {lacking[0]}=NAME";
    }
}
