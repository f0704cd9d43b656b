using System.Linq.Expressions;
using System.Numerics;

namespace MinPlus.Rules;

/// <summary>Turns terms into machine code, for one pair of children or for a vector of pairs.</summary>
/// <remarks>
/// The code tests nothing. A fault gives an infinity or NaN, and an operation that could hide one, as min or a comparison could,
/// turns it into NaN and passes it on. So a result is finite exactly if <see cref="Term.Interpret"/> succeeds.
/// </remarks>
internal static class TermCompiler
{
    public static Func<double, double, double> Compile(Term term)
    {
        ParameterExpression a = Expression.Parameter(typeof(double)), b = Expression.Parameter(typeof(double));
        return Expression.Lambda<Func<double, double, double>>(Emit(term, a, b), a, b).Compile();
    }

    /// <summary>Whether every operation of the term has a vector form.</summary>
    public static bool HasVectorForm(Term term) => !term.Parts.Any(part => part.Operation is Operation.Power or Operation.Foreign);

    /// <summary>The code for a term, in the type of the two variables: double or a vector of doubles.</summary>
    public static Expression Emit(Term term, ParameterExpression a, ParameterExpression b)
    {
        bool vector = a.Type == typeof(Vector<double>);
        Expression Call(string name, params Expression[] operands) =>
            Expression.Call(vector ? typeof(VectorOperations) : typeof(ScalarOperations), name, null, operands);
        Expression Strict(Term operand) => operand.X is null ? Code(operand) : Call(nameof(ScalarOperations.Strict), Code(operand));
        Expression Code(Term part) => part switch
        {
            { Operation: Operation.A } => a,
            { Operation: Operation.B } => b,
            { X: null } => Call(nameof(ScalarOperations.Number), Expression.Constant(part.Value)),
            { Function: { } function, Y: { } y } => Expression.Invoke(Expression.Constant(function), Code(part.X), Code(y)),
            { Operation: Operation.Add, Y: { } y } => Expression.Add(Code(part.X), Code(y)),
            { Operation: Operation.Subtract, Y: { } y } => Expression.Subtract(Code(part.X), Code(y)),
            { Operation: Operation.Multiply, Y: { } y } => Expression.Multiply(Code(part.X), Code(y)),
            { Operation: Operation.Divide, Y: { } y } => Expression.Divide(Code(part.X), Strict(y)),
            { Y: { } y, Z: { } z } => Call(nameof(Operation.If), Code(part.X), Code(y), Code(z)),
            { Y: { } y } => Call(part.Operation.ToString(), Strict(part.X), Strict(y)),
            _ => Call(part.Operation.ToString(), Strict(part.X)),
        };
        return Code(term);
    }
}
