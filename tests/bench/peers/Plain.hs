{-# LANGUAGE BangPatterns #-}
-- Normalization by evaluation, as it is usually written. The definition of `term` is appended.
module Main (main) where

import Data.ByteString.Builder (Builder, hPutBuilder, string7)
import System.Environment (getArgs)
import System.IO (stdout)

data Value = Lam !(Value -> Value) | Free !Int | Stuck !Value Value

{-# INLINE app #-}
app :: Value -> Value -> Value
app (Lam body) argument = body argument
app neutral argument = Stuck neutral argument

-- The simplifier would unfold `x x` without end.
{-# NOINLINE opaque #-}
opaque :: Value -> Value -> Value
opaque function argument = app function argument

size :: Int -> Int -> Value -> Int
size !depth !nodes value = case value of
  Lam body -> size (depth + 1) (nodes + 1) (body (Free depth))
  Free _ -> nodes + 1
  Stuck function argument -> size depth (size depth (nodes + 1) function) argument

blc :: Int -> Value -> Builder
blc !depth value = case value of
  Lam body -> string7 "00" <> blc (depth + 1) (body (Free depth))
  Free level -> string7 (replicate (depth - level) '1' ++ "0")
  Stuck function argument -> string7 "01" <> blc depth function <> blc depth argument

main :: IO ()
main = do
  arguments <- getArgs
  if arguments == ["--format", "blc"]
    then hPutBuilder stdout (blc 0 term <> string7 "\n")
    else print (size 0 0 term)

term :: Value
